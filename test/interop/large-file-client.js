// Uploads a file as a form and downloads the URL into another. Prints the errors and the memory that it took.
import { QFile, QHttpMultiPart, QHttpPart, QIODevice, QNetworkAccessManager, QNetworkRequest } from 'qtnet';

const [url, sourcePath, targetPath] = process.argv.slice(2);
const manager = new QNetworkAccessManager();
const startMiB = process.memoryUsage.rss() / 2 ** 20;

const source = new QFile(sourcePath);
source.open(QIODevice.ReadOnly);
const part = new QHttpPart();
part.setHeader(QNetworkRequest.ContentDispositionHeader, 'form-data; name="file"; filename="large"');
part.setBodyDevice(source);
const form = new QHttpMultiPart(QHttpMultiPart.FormDataType);
form.setBoundary('edge');
form.append(part);
const upload = manager.post(url, form);
const progress = [];
upload.uploadProgress.connect((sent, total) => total > 0 && progress.push(sent / total));
await upload.waitForFinishedAsync();

const target = new QFile(targetPath);
target.open(QIODevice.WriteOnly);
const download = manager.get(url);
download.readyRead.connect(() => target.write(download.readAll()));
await download.waitForFinishedAsync();
target.close();

const growthMiB = Math.round(process.resourceUsage().maxRSS / 1024 - startMiB);
console.log(JSON.stringify({ errors: [upload.error(), download.error()], progress, growthMiB }));
