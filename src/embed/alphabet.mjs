// How bytes are written as text. A pair of characters, the low digit first, holds 13 bits: 8 % less text than base64.

/** Printable ASCII, so that any charset will do, without the three characters that can end a string or a script. */
export const ALPHABET = Array.from({ length: 94 }, (_, index) => String.fromCharCode(33 + index))
  .filter((character) => !'"<\\'.includes(character))
  .join("");

export const BITS_PER_PAIR = 13;
