const words = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

/** A number under one of these is an attachment. */
export const MEDIA = words(`attachment avatar favicon gallery headshot image img logo media photo pic picture poster
  screenshot thumb thumbnail`);

/** These suggest media, but are also used for other things. */
export const MEDIA_LIKE = words(`artwork asset att audio backdrop background badge banner bg carousel cover document
  download file graphic hero icon illustration pdf playlist portrait slide slider slideshow src upload video visual`);

/** A number under one of these is a price, a count, a size, a time or a setting. */
export const MEASURE = words(`age alpha alt amount angle attempt autoplay balance barcode blur breakpoint brightness
  budget byte capacity caption cent cols colspan columns cost count counter decimal delay deposit depth diameter
  dimension disabled discount distance dpi duration ean enabled expiration expire expiry fee filesize fontsize gap gtin
  gutter h height hour hue interval inventory isbn kg lat latitude length lifespan limit lineheight lng longitude margin
  max maximum maxlength maxwidth mileage min minimum minute ms num number numberposts offset opacity padding paged
  percent percentage perpage phone population postcode price priority px qty quality quantity radius rate ratio revenue
  rotate rotation rowspan salary saturation second size sku slug sold spacing speed stock subtotal sum tabindex tax tel
  thickness threshold timeout timestamp total upc ver version w weight width zindex zipcode zoom`);

/** Usually a count or a setting. But a list, or a field plugin's field, under such a name may well hold images. */
export const SOFT_MEASURE = words(`click date day description heading hit index level like month order point position
  rank rating rows sale scale score share text time title view visit volume vote week year zip`);

/** These hold the IDs of things that are numbered apart from posts. */
export const OTHER_THING = words('cat category comment role tag taxonomy term user');

/** The same, but only before "id": a field called `menu` or `author` may hold a file. */
export const OTHER_THING_ID = words('author blog customer form menu order parent site tt transaction zone');

/** These say which one, or where, and leave the meaning to the word or key before them. */
export const MODIFIER =
  words(`active bottom center dark data default desktop em end horizontal hover id inner laptop large
  left lg light md medium middle mobile normal outer raw responsive retina right sm small start tablet top
  val value vertical x xl xs xxl y z`);

/** What follows one of these only qualifies what came before, as in `number_of_images`. */
export const PREPOSITION = words('at by for from in of on to with without');

/** A key that starts so holds a bound or a total, unless it ends in a word for media. */
export const BOUND = words('max min num total');

/** A key that starts so may hold a flag, whatever follows. */
export const FLAG = words('disable display enable has hide is show use');

/** Attributes of HTML and SVG whose numbers never name an attachment. */
export const PLAIN_ATTRIBUTES = words(`alt border cellpadding cellspacing class cx cy d fill frameborder hspace name
  placeholder points r rx ry span start step title viewbox vspace x x1 x2 y y1 y2`);
