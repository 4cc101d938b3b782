// Bytes are written in base 85, which is 6 % shorter than base64: five digits, the highest first, to a little-endian word.

/** Printable ASCII, so that any charset will do, without what has a meaning in a string, in HTML or in a template. */
export const ALPHABET = "!#%()*+,-./0123456789:;=?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_abcdefghijklmnopqrstuvwxyz|}~";
