/** `post` is what an article may hold. `comment` is the few inline tags of comments, titles and descriptions. */
export type HtmlLevel = 'post' | 'comment';

/** Reads `tag tag(attribute attribute) …`. */
function tags(list: string): ReadonlyMap<string, readonly string[]> {
  return new Map(
    [...list.matchAll(/(\w+)(?:\(([^)]*)\))?/g)].map(([, tag = '', own]) => [tag, own?.split(/\s+/) ?? []]),
  );
}

const CELL = 'abbr align axis bgcolor char charoff colspan headers height nowrap rowspan scope valign width';
const ROWS = 'align char charoff valign';

const ALLOWED = {
  comment: tags(
    'a(href title) abbr(title) acronym(title) b blockquote(cite) cite code del(datetime) em i q(cite) s strike strong',
  ),
  post: tags(`
    abbr acronym address b bdo big br cite code dd dfn dl dt em figcaption i kbd mark rb rp rt rtc ruby s samp small
    strike strong sub sup title tt u var wbr
    article(align) aside(align) caption(align) div(align popover) figure(align) footer(align) header(align)
    hgroup(align) legend(align) main(align) nav(align) p(align) section(align) span(align) summary(align)
    h1(align) h2(align) h3(align) h4(align) h5(align) h6(align) hr(align noshade size width) pre(width) fieldset
    a(href rel rev name target download) area(alt coords href nohref shape target) map(name)
    blockquote(cite) q(cite) del(datetime) ins(datetime cite) time(datetime) data(value) font(color face size)
    ul(type popover) ol(start type reversed) li(align value) menu(type) details(align open name)
    dialog(closedby open popover) meter(high low max min optimum value) progress(max value)
    button(disabled name type value popovertarget popovertargetaction) label(for)
    textarea(cols rows disabled name readonly)
    img(alt align border height hspace loading longdesc vspace src usemap width)
    audio(autoplay controls loop muted preload src) track(default kind label src srclang)
    video(autoplay controls height loop muted playsinline poster preload src width)
    table(align bgcolor border cellpadding cellspacing rules summary width) tr(${ROWS} bgcolor) td(${CELL}) th(${CELL})
    thead(${ROWS}) tbody(${ROWS}) tfoot(${ROWS}) col(${ROWS} span width) colgroup(${ROWS} span width)`),
};

const ON_ANY_POST_TAG = /^(?:class|dir|hidden|id|lang|role|style|tabindex|title|xml:lang|(?:aria|data)-[\w-]+)$/;

export const allowsTag = (level: HtmlLevel, tag: string): boolean => ALLOWED[level].has(tag);

export function allowsAttribute(level: HtmlLevel, tag: string, attribute: string): boolean {
  return (
    (ALLOWED[level].get(tag)?.includes(attribute) ?? false) || (level === 'post' && ON_ANY_POST_TAG.test(attribute))
  );
}
