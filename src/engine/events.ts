// What a descriptor can be ready for. The numbers are those of native/os.h.

export const READABLE = 1;
export const WRITABLE = 2;
export const URGENT = 4;
