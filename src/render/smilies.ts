import { mapText } from './html.js';

const FACES: Readonly<Record<string, string>> = {
  '🙂': ':) :-) :smile:',
  '🙁': ':( :-( :sad:',
  '😉': ';) ;-) :wink:',
  '😀': ':D :-D :grin:',
  '😛': ':P :-P :razz:',
  '😮': ':o :-o :eek:',
  '😕': ':? :-? :???:',
  '😡': ':x :-x :mad:',
  '😐': ':| :-| :neutral:',
  '😎': '8-) :cool:',
  '😯': '8O 8-O :shock:',
  '😆': ':lol:',
  '😥': ':cry:',
  '😳': ':oops:',
  '🙄': ':roll:',
  '👿': ':evil:',
  '😈': ':twisted:',
  '😁': ':mrgreen:',
  '💡': ':idea:',
  '➡': ':arrow:',
  '❗': ':!:',
  '❓': ':?:',
};
const EMOJI = new Map(Object.entries(FACES).flatMap(([emoji, codes]) => codes.split(' ').map((code) => [code, emoji])));
const CODES = [...EMOJI.keys()].map((code) => code.replace(/[()?|]/g, '\\$&')).join('|');
const ANY_CODE = new RegExp(`(?:${CODES})(?![^\\s&<])`);
const STANDING_ALONE = new RegExp(`(?<=^|\\s|&nbsp;)(?:${CODES})(?=$|\\s|&nbsp;)`, 'g');
const VERBATIM = new Set(['code', 'pre', 'style', 'script', 'textarea']);

export function convertSmilies(html: string): string {
  if (!ANY_CODE.test(html)) return html;
  return mapText(html, VERBATIM, (text) => text.replace(STANDING_ALONE, (code) => EMOJI.get(code) ?? code));
}
