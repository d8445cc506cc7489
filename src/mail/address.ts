const ADDRESS = /^[a-z\d!#$%&'*+/=?^_`{|}~.-]+@[a-z\d](?:[a-z\d-]*[a-z\d])?(?:\.[a-z\d](?:[a-z\d-]*[a-z\d])?)+$/i;

/** One bare address: no name, comma, quote or line break with which it could become two. */
export const isEmailAddress = (text: string): boolean => text.length <= 254 && ADDRESS.test(text);

/** Text for a header, which a line break would end. */
export const oneLine = (text: string): string => text.replace(/[\p{Cc}\s]+/gu, ' ').trim();
