/** PEM text as OpenSSL wants it, from a file that an editor may have saved as UTF-16, indented or given other line ends. */
export function tidyPem(bytes: Buffer): string {
  return bytes
    .toString('latin1')
    .replaceAll('\0', '')
    .split(/\r\n?|\n/)
    .map((line) => line.trim())
    .join('\n')
    .replaceAll('-----BEGIN ', '\n-----BEGIN ');
}
