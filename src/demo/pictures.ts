/** A picture of the demo site, drawn when the site is loaded so that the package ships no image files. */
export interface Picture {
  readonly id: number;
  readonly name: string;
  readonly title: string;
  readonly svg: string;
}

const svg = (width: number, height: number, body: string): string =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${body}</svg>`;

/** Ranges of hills under a sky. The hue sets the hour, and also where the summits and the sun fall. */
function landscape(hue: number): string {
  const ranges = [0, 1, 2, 3].map((range) => {
    const ridge = Array.from({ length: 41 }, (_, step) => {
      const height = 70 * Math.sin(step / (4 + range) + hue + range * 2) + 22 * Math.sin(step / 1.7 + range * hue);
      return `${step * 40},${Math.round(520 + range * 130 + height)}`;
    });
    return `<polygon points="0,1067 ${ridge.join(' ')} 1600,1067" fill="hsl(${hue + 20}, 32%, ${58 - range * 13}%)"/>`;
  });
  const sky = `<linearGradient id="sky" x2="0" y2="1"><stop stop-color="hsl(${hue}, 55%, 62%)"/>
    <stop offset=".6" stop-color="hsl(40, 90%, 88%)"/></linearGradient><rect width="1600" height="1067" fill="url(#sky)"/>`;
  return svg(
    1600,
    1067,
    `${sky}<circle cx="${300 + ((hue * 37) % 1000)}" cy="330" r="90" fill="#fff8e1"/>${ranges.join('')}`,
  );
}

const onTable = (hue: number, thing: string): string =>
  svg(
    1200,
    1200,
    `<rect width="1200" height="1200" fill="hsl(${hue}, 30%, 92%)"/><rect y="860" width="1200" height="340" fill="hsl(${hue}, 22%, 80%)"/>${thing}`,
  );

const mug = (hue: number): string =>
  onTable(
    hue,
    `<circle cx="790" cy="660" r="120" fill="none" stroke="hsl(${hue}, 50%, 36%)" stroke-width="48"/>
     <rect x="340" y="440" width="440" height="480" rx="48" fill="hsl(${hue}, 50%, 44%)"/>
     <rect x="326" y="424" width="468" height="40" rx="20" fill="#20242a"/>`,
  );

const tin = (hue: number): string =>
  onTable(
    hue,
    `<rect x="400" y="340" width="400" height="580" rx="24" fill="hsl(${hue}, 45%, 34%)"/>
     <rect x="384" y="290" width="432" height="90" rx="16" fill="#c9a74d"/><circle cx="600" cy="640" r="120" fill="#f6efd9"/>`,
  );

export const PICTURES = [
  { id: 11, name: 'ridge-at-dawn', title: 'The ridge at dawn', svg: landscape(345) },
  { id: 12, name: 'valley-in-june', title: 'The valley in June', svg: landscape(130) },
  { id: 13, name: 'blue-hour', title: 'Blue hour on the moor', svg: landscape(215) },
  { id: 14, name: 'bracken', title: 'Bracken in autumn', svg: landscape(12) },
  { id: 15, name: 'heather', title: 'Heather, late August', svg: landscape(275) },
  { id: 16, name: 'tea-tin', title: 'A green tin of tea', svg: tin(150) },
  { id: 17, name: 'mug-red', title: 'A red enamel mug', svg: mug(4) },
  { id: 18, name: 'mug-blue', title: 'A blue enamel mug', svg: mug(210) },
  { id: 19, name: 'spare-tin', title: 'A tin that no page shows', svg: tin(28) },
] as const satisfies readonly Picture[];

export const fileOf = ({ name }: Pick<Picture, 'name'>): string => `2025/03/${name}.jpg`;
