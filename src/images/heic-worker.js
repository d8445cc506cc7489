// Plain JavaScript, so that a thread can load it from the sources as well as from the build.
import fs from 'node:fs/promises';
import { parentPort, workerData } from 'node:worker_threads';
import decode from 'heic-decode';

const { file, width, height } = workerData;
const images = await decode.all({ buffer: typeof file === 'string' ? await fs.readFile(file) : file });
// A file may hold several images. Only the main one was measured against the pixel limit.
const main = images.find((image) => image.width * image.height === width * height);
if (!main) throw new Error('it has no main image');
const pixels = await main.decode();
parentPort.postMessage(pixels, [pixels.data.buffer]);
