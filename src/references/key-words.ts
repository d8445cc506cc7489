const words = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

/** A number under one of these is an attachment. */
export const MEDIA = words(`attachment avatar favicon gallery headshot image img logo media photo pic picture poster
  screenshot thumb thumbnail afbeelding bild bilder foto galeria galerie imagem imagen immagine`);

/** These suggest media, but are also used for other things. */
export const MEDIA_LIKE = words(`artwork asset att audio backdrop background badge banner bg carousel cover document
  download file graphic hero icon illustration pdf playlist portrait slide slider slideshow src upload video visual`);

/** A number under one of these is a price, a count, a size, a time or a setting. */
export const MEASURE = words(`age alpha amount attempt autoplay balance barcode blur breakpoint brightness
  budget byte capacity caption cent colspan cost count counter decimal delay deposit depth diameter
  dimension disabled discount distance dpi duration ean enabled expiration expire expiry fee filesize fontsize gap gtin
  gutter h height hour hue interval inventory isbn kg lat latitude length lifespan limit lineheight lng longitude margin
  max maximum maxlength maxwidth mileage min minimum minute ms num number numberposts offset opacity padding paged
  percent percentage perpage phone population postcode price priority px qty quality quantity radius rate ratio revenue
  rotate rotation rowspan salary saturation seconds size sku slug sold spacing speed stock subtotal sum tabindex tax tel
  thickness threshold timeout timestamp total upc ver w weight width zindex zipcode
  altitude calorie coordinate created horsepower income modified msrp profit rent rrp ttl updated
  ancho anzahl breite cantidad gewicht hauteur höhe largeur precio preis prezzo prix
  aud cad chf cm eur feet ft gb gbp inch inche jpy kb km kwh lb mb mile ml mm oz sec sqft sqm usd watt`);

/** Usually a count or a setting. But a list, or a field plugin's field, under such a name may well hold images. */
export const SOFT_MEASURE =
  words(`alt angle attendee bedrooms click cols columns credit date day description elevation follower
  heading hit impression index karma level like month order point position rank rating rows sale scale score seat
  sequence share sort subscriber text time title transition unit version views visit visitor volume vote week year
  zip zoom`);

/** After a word for media, these may say which image it is, and not measure it: `logo_alt`, `icon_phone`. */
export const WHICH_IMAGE = words(`alt angle day description heading level phone sale stock tel text time title version
  zoom`);

/** These name a part of a page. A number directly under one is its text, but its members may be anything. */
export const PAGE_PART = words('description heading text title');

/** These hold the IDs of things that are numbered apart from posts. */
export const OTHER_THING = words('cat category comment role tag taxonomy term user');

/** The same, but only before "id": a field called `menu` or `author` may hold a file. */
export const OTHER_THING_ID =
  words(`app author blog coupon crosssell customer form member menu order owner parent product
  query site thread transaction tt tweet upsell variation zone`);

/** These say which one, or where, and leave the meaning to the word or key before them. */
export const MODIFIER =
  words(`active bottom center dark data default desktop em end horizontal hover id inner laptop large
  left lg light md medium middle mobile normal outer raw responsive retina right sm small start tablet top
  val value vertical x xl xs xxl y z after available before current daily gross monthly net regular remaining today
  weekly wide yearly`);

/** What follows one of these only qualifies what came before, as in `number_of_images`. */
export const PREPOSITION = words('at by for from in of on to with without');

/** A key that starts so holds a bound or a total, unless it ends in a word for media. */
export const BOUND = words('max min num total');

/** A key that starts so may hold a flag, whatever follows. */
export const FLAG = words('disable display enable has hide is show use');

/** Attributes of HTML and SVG whose numbers never name an attachment. */
export const PLAIN_ATTRIBUTES = words(`alt border cellpadding cellspacing class cx cy d fill frameborder hspace name
  placeholder points r rx ry span start step title viewbox vspace x x1 x2 y y1 y2`);

/** Tags and shortcodes in which a number is only something to read. */
export const TEXT_TAGS = words(`abbr address article aside bdi big blockquote button center cite code data del dfn div
  dropcap figcaption figure font footer footnote header highlight ins kbd label legend main mark meter nobr note option
  output pre progress quote samp section small span strike strong sub summary sup textarea tspan var`);
