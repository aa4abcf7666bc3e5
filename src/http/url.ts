/** A copy of a URL argument. Text that is no absolute URL throws a TypeError. */
export function toUrl(url: URL | string): URL {
  // Node's own error would show the text, with any password in it.
  if (!URL.canParse(String(url))) throw new TypeError('Expected an absolute URL, such as http://localhost/');
  return new URL(url);
}

export function isHttp(url: URL): boolean {
  return url.protocol === 'http:' || url.protocol === 'https:';
}
