import type { Post } from '../../db/rows.js';
import type { Attribute, AttributeChoice } from '../../shop/attributes.js';

export type AttributeNode = Attribute & { readonly __typename: 'GlobalProductAttribute' | 'LocalProductAttribute' };
export type ChoiceNode = AttributeChoice & { readonly __typename: 'VariationAttribute' };

declare module '../type-names.js' {
  interface ObjectTypes {
    SimpleProduct: Post;
    VariableProduct: Post;
    GroupProduct: Post;
    ExternalProduct: Post;
    SimpleProductVariation: Post;
    GlobalProductAttribute: AttributeNode;
    LocalProductAttribute: AttributeNode;
    VariationAttribute: ChoiceNode;
  }
  interface InterfaceTypes {
    Product: Post;
    ProductVariation: Post;
    ProductUnion: Post;
    ProductWithPricing: Post;
    ProductWithDimensions: Post;
    ProductWithAttributes: Post;
    ProductWithVariations: Post;
    InventoriedProduct: Post;
    DownloadableProduct: Post;
    ProductAttribute: AttributeNode;
    Attribute: ChoiceNode;
  }
}

export const attributeNode = (attribute: Attribute): AttributeNode => ({
  ...attribute,
  __typename: attribute.global ? 'GlobalProductAttribute' : 'LocalProductAttribute',
});

export const choiceNode = (choice: AttributeChoice): ChoiceNode => ({ ...choice, __typename: 'VariationAttribute' });
