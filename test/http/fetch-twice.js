// Fetches a URL twice and never destroys its manager.
import { text } from 'node:stream/consumers';
import { QNetworkAccessManager } from 'qtnet';

const manager = new QNetworkAccessManager();
console.log(await text(manager.get(process.argv[2])));
console.log(await text(manager.get(process.argv[2])));
