import { isUtf8 } from 'node:buffer';
import { decodeXML } from 'entities';
import readExif from 'exif-reader';
import { DateTime } from 'luxon';
import type { Metadata } from 'sharp';
import { filterHtml } from '../formats/filter-html.js';
import { readIptc } from './iptc.js';

type TextField = 'credit' | 'camera' | 'caption' | 'copyright' | 'title' | 'alt';
type NumberField = 'aperture' | 'created_timestamp' | 'focal_length' | 'iso' | 'shutter_speed' | 'orientation';

/** WordPress's `image_meta`, which holds its numbers as text too. */
export type ImageMeta = Record<TextField | NumberField, string> & { keywords: string[] };

const IPTC = {
  name: 5,
  keyword: 25,
  date: 55,
  time: 60,
  byline: 80,
  headline: 105,
  credit: 110,
  copyright: 116,
  caption: 120,
};
const LONGEST_TITLE_BYTES = 79;

/** What the file says of itself. IPTC comes before EXIF, and a short caption stands in for a title. */
export function readImageMeta(header: Metadata): ImageMeta {
  const fields = readIptc(header.iptc);
  const iptc = (name: keyof typeof IPTC): string => textOf(fields.get(IPTC[name])?.[0]);
  const exif = exifTags(header.exif);

  const description = textOf(exif.ImageDescription);
  const comment = userComment(exif.UserComment);
  const asTitle = [iptc('caption'), description || (iptc('caption') ? '' : comment)];
  const shortCaption = asTitle.find((text) => text && Buffer.byteLength(text) <= LONGEST_TITLE_BYTES);
  const created = DateTime.fromISO(`${iptc('date')}T${iptc('time')}`, { zone: 'utc' }).toSeconds();
  const safe = (text = ''): string => filterHtml(text, 'post');

  return {
    aperture: numberOf(Math.round(Number(exif.FNumber) * 100) / 100),
    credit: safe(iptc('credit') || iptc('byline') || textOf(exif.Artist)),
    camera: safe(textOf(exif.Model)),
    caption: safe(iptc('caption') || [...new Set([description, comment])].join(' ').trim()),
    created_timestamp: numberOf(created || Number(exif.DateTimeDigitized) / 1000),
    copyright: safe(iptc('copyright') || textOf(exif.Copyright)),
    focal_length: numberOf(exif.FocalLength),
    iso: numberOf([exif.ISOSpeedRatings].flat()[0]),
    shutter_speed: numberOf(exif.ExposureTime),
    title: safe(iptc('headline') || iptc('name') || shortCaption),
    orientation: numberOf(header.orientation && exif.Orientation),
    keywords: (fields.get(IPTC.keyword) ?? []).map((keyword) => safe(textOf(keyword))),
    alt: safe(altText(textOf(header.xmp))),
  };
}

function exifTags(block: Buffer | undefined): Record<string, unknown> {
  try {
    const tags = block && readExif(block);
    return { ...tags?.Image, ...tags?.Photo };
  } catch {
    return {}; // Damaged EXIF is no reason to refuse a whole image.
  }
}

/** Files rarely say how their text is encoded. What is not UTF-8 is taken for Latin-1. */
function textOf(value: unknown): string {
  const text = Buffer.isBuffer(value) ? value.toString(isUtf8(value) ? 'utf8' : 'latin1') : value;
  return typeof text === 'string' ? text.replaceAll('\0', '').trim() : '';
}

/** Its first eight bytes name its encoding. */
function userComment(value: unknown): string {
  if (!Buffer.isBuffer(value)) return textOf(value);
  const body = value.subarray(8);
  if (value.toString('latin1', 0, 7) !== 'UNICODE') return textOf(body);
  return textOf(new TextDecoder(body[0] === 0 || body[0] === 0xfe ? 'utf-16be' : 'utf-16le').decode(body));
}

/** With the fourteen digits that PHP prints. */
const numberOf = (value: unknown): string =>
  Number.isFinite(value) ? String(Number(Number(value).toPrecision(14))) : '0';

function altText(xmp: string): string {
  const at = xmp.indexOf(':AltTextAccessibility>');
  const text = at < 0 ? '' : /^[^<]*<rdf:Alt>\s*<rdf:li[^>]*>([^<]*)/.exec(xmp.slice(at))?.[1];
  return decodeXML(text ?? '').trim();
}
