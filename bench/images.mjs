// Makes all sizes of a 12-megapixel photo with Pressgate and with PHP's Imagick, each in a process of its own.
//   npm run build && node bench/images.mjs [--rounds 5] [--photo file.jpg]
// Needs the system's php-cli and php-imagick.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import pLimit from 'p-limit';
import sharp from 'sharp';
import { loadConfig } from '../dist/config/load-config.js';
import { resizedDimensions } from '../dist/images/dimensions.js';
import { makeSizes } from '../dist/images/make-sizes.js';
import { openPicture } from '../dist/images/picture.js';
import { sizeRules } from '../dist/images/size-rules.js';
import { createSite } from '../dist/site/site.js';

const options = { rounds: { type: 'string', default: '5' }, photo: { type: 'string' }, into: { type: 'string' } };
const { values: args } = parseArgs({ options });
const config = loadConfig({}, {});
const rules = sizeRules(createSite(config));
const BIG = { width: 2560, height: 2560, crop: false };

if (args.into) await runPressgate();
else await compare();

async function runPressgate() {
  const times = [];
  for (let round = 0; round <= args.rounds; round++) {
    const start = performance.now();
    const picture = await openPicture(args.photo, 100);
    const order = { rules, whole: resizedDimensions(picture, BIG), quality: 82 };
    const { sizes, whole } = await makeSizes(picture, order, pLimit(config.media.imageConcurrency));
    for (const { name, bytes } of [...sizes, { name: 'scaled', ...whole }])
      fs.writeFileSync(`${args.into}/${name}.jpg`, bytes);
    times.push(performance.now() - start);
  }
  const { userCPUTime, systemCPUTime } = process.resourceUsage();
  console.log(
    JSON.stringify({ times, peakKb: process.resourceUsage().maxRSS, cpuMs: (userCPUTime + systemCPUTime) / 1e3 }),
  );
}

async function compare() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'pressgate-bench-'));
  try {
    const photo = args.photo ?? (await makePhoto(path.join(folder, 'photo.jpg')));
    const picture = await openPicture(photo, 100);
    const sizes = Object.entries({ scaled: BIG, ...rules }).map(([name, rule]) => ({
      name,
      ...rule,
      ...resizedDimensions(picture, rule),
    }));
    const commands = {
      Imagick: (into) => [
        'php',
        path.join(import.meta.dirname, 'images-imagick.php'),
        photo,
        JSON.stringify(sizes),
        args.rounds,
        into,
      ],
      Pressgate: (into) => [
        process.execPath,
        import.meta.filename,
        '--photo',
        photo,
        '--rounds',
        args.rounds,
        '--into',
        into,
      ],
    };
    const results = {};
    for (const [name, command] of Object.entries(commands)) {
      const into = fs.mkdtempSync(path.join(folder, name));
      // A child's peak memory starts from its parent's, so a shell stands between the two.
      const { times, peakKb, cpuMs } = JSON.parse(execFileSync('sh', ['-c', '"$@"; exit $?', 'sh', ...command(into)]));
      const warm = times.slice(1).sort((a, b) => a - b);
      results[name] = {
        'median ms': Math.round(warm[warm.length >> 1]),
        'CPU ms a round': Math.round(cpuMs / times.length),
        'peak MB': Math.round(peakKb / 1024),
        'output KB': Math.round(
          sizes.reduce((sum, size) => sum + fs.statSync(`${into}/${size.name}.jpg`).size, 0) / 1024,
        ),
        'PSNR dB': await likeness(photo, into, sizes),
      };
    }
    console.log(
      `${picture.width}×${picture.height}, ${sizes.length} files at quality 82, ${os.availableParallelism()} cores`,
    );
    console.table(results);
    console.log(
      `Pressgate has ${(results.Imagick['median ms'] / results.Pressgate['median ms']).toFixed(1)} times Imagick's speed.`,
    );
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** Seeded noise at several scales, which costs a codec about what a photo does. */
async function makePhoto(file) {
  let state = 1;
  const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 24;
  const raw = { width: 4032, height: 3024, channels: 3 };
  const sum = new Uint8ClampedArray(raw.width * raw.height * 3);
  for (const [width, channels, weight] of [
    [12, 3, 0.55],
    [96, 3, 0.2],
    [504, 1, 0.15],
    [2016, 1, 0.1],
  ]) {
    const noise = Buffer.alloc(width * width * 0.75 * channels).map(random);
    const layer = await sharp(noise, { raw: { width, height: width * 0.75, channels } })
      .resize(raw.width, raw.height)
      .toColourspace('srgb')
      .raw()
      .toBuffer();
    for (let at = 0; at < sum.length; at++) sum[at] += layer[at] * weight;
  }
  await sharp(sum, { raw }).jpeg({ quality: 92 }).toFile(file);
  return file;
}

/** The mean PSNR of the files against uncompressed Lanczos reductions of the photo. */
async function likeness(photo, folder, sizes) {
  let total = 0;
  for (const { name, width, height, crop } of sizes) {
    const ideal = await sharp(photo)
      .resize(width, height, { fit: crop ? 'cover' : 'fill', fastShrinkOnLoad: false })
      .raw()
      .toBuffer();
    const made = await sharp(`${folder}/${name}.jpg`).raw().toBuffer();
    total +=
      10 * Math.log10(255 ** 2 / (made.reduce((sum, value, at) => sum + (value - ideal[at]) ** 2, 0) / made.length));
  }
  return Number((total / sizes.length).toFixed(1));
}
