from PySide6.QtCore import QPoint

ON_THE_DOT = QPoint(8, 10)  # of a radio button or a check box
