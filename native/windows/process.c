/* What concerns the process, and no one descriptor. */
#include "shared.h"

int os_descriptor_limit(void) { return INT32_MAX; }

int os_sleep(int msecs) {
  Sleep((DWORD)msecs);
  return 0;
}

/* Node is the program itself, or a library that the program embeds. */
bool os_host_exports(const char *name) {
  HMODULE library = GetModuleHandleW(L"libnode.dll");
  return GetProcAddress(library ? library : GetModuleHandleW(NULL), name) != NULL;
}

int os_domain_name(span text) {
  wchar_t name[MAX_TEXT];
  DWORD size = MAX_TEXT;
  return GetComputerNameExW(ComputerNameDnsDomain, name, &size) ? copy_wide_text(name, text) : 0;
}
