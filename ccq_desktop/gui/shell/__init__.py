"""The frame of the app: the main window, its two screens, and its menus."""
