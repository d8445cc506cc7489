import { sizeRules } from '../../images/size-rules.js';
import { perSchema } from '../builder.js';
import { enumValueName } from '../type-names.js';

export const sizeEnum = perSchema(({ builder, site }) =>
  builder.enumType('MediaItemSizeEnum', {
    description: "One of the site's image sizes.",
    values: Object.fromEntries(
      Object.keys(sizeRules(site)).map((name) => [
        enumValueName(name),
        { value: name, description: `The size "${name}".` },
      ]),
    ),
  }),
);
