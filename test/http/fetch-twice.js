// Fetches a URL twice and never destroys its manager. Before and after, it names the libraries that are loaded.
import { createRequire } from 'node:module';
import { text } from 'node:stream/consumers';
import { QNetworkAccessManager } from 'qtnet';

const require = createRequire(import.meta.url);
const loaded = () => ['http-parser-js', 'tough-cookie'].filter((name) => require.resolve(name) in require.cache);

const manager = new QNetworkAccessManager();
console.log(loaded());
console.log(await text(manager.get(process.argv[2])));
console.log(await text(manager.get(process.argv[2])));
console.log(loaded());
