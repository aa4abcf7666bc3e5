/*
 * Binds the imports of "node.exe" to the running program, whatever its name: Electron, or a packaged application.
 * For the MinGW build only, since node-gyp gives MSVC a hook of its own.
 */
#include <windows.h>

#include <delayimp.h>

static FARPROC WINAPI find_host(unsigned event, PDelayLoadInfo import) {
  (void)import;
  return event == dliNotePreLoadLibrary ? (FARPROC)(void *)GetModuleHandleW(NULL) : NULL;
}

PfnDliHook __pfnDliNotifyHook2 = find_host;
