/* ccq-desktop.exe and ccq.exe: each runs _internal\start.py in the Python that is in _internal.
   Python runs in this very process, so the task bar and Task Manager show our name and icon. */

#include <windows.h>
#include <stdio.h>
#include <stdlib.h>
#include <wchar.h>

#define LONGEST 32768

static int missing(void) {
    const wchar_t *text = L"CCQ Desktop cannot start, because its _internal folder is missing or incomplete.\n\n"
                          L"If it came as a zip, right-click the zip, choose Extract All, and start it from the "
                          L"new folder. Otherwise, install it again.\n";
#ifdef WINDOWED
    MessageBoxW(NULL, text, L"CCQ Desktop", MB_ICONERROR);
#else
    fputws(text, stderr);
#endif
    return 1;
}

static int run(void) {
    static wchar_t folder[LONGEST], library[LONGEST], script[LONGEST];
    DWORD length = GetModuleFileNameW(NULL, folder, LONGEST);
    if (length == 0 || length > LONGEST - 64) return missing();
    wcscpy(wcsrchr(folder, L'\\'), L"\\_internal");
    wcscat(wcscpy(library, folder), L"\\" PYTHON_DLL);
    wcscat(wcscpy(script, folder), L"\\start.py");

    /* The C++ runtime is there. This also takes the current folder out of the search for libraries. */
    SetDllDirectoryW(folder);
    HMODULE python = LoadLibraryExW(library, NULL, LOAD_WITH_ALTERED_SEARCH_PATH);
    int (*python_main)(int, wchar_t **) = python ? (void *)GetProcAddress(python, "Py_Main") : NULL;
    if (!python_main || GetFileAttributesW(script) == INVALID_FILE_ATTRIBUTES) return missing();

    wchar_t *first[] = {__wargv[0], L"-B", script, PROGRAM};
    int count = 0;
    wchar_t **arguments = calloc(ARRAYSIZE(first) + __argc, sizeof *arguments);
    if (!arguments) return 1;
    for (size_t i = 0; i < ARRAYSIZE(first); i++) arguments[count++] = first[i];
    for (int i = 1; i < __argc; i++) arguments[count++] = __wargv[i];
    return python_main(count, arguments);
}

#ifdef WINDOWED
int WINAPI wWinMain(HINSTANCE instance, HINSTANCE previous, PWSTR line, int show) { return run(); }
#else
int wmain(void) { return run(); }
#endif
