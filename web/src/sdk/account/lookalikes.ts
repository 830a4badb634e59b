// Whether one address or name could be taken for another. Lookalikes.java must agree.

/** Wallets shorten an address to its ends, so those are what a forger matches. */
const TELLING_CHARACTERS = 4;

/** Cyrillic and Greek letters, and then signs, that can pass for the Latin letters below. */
const FOREIGN = "авсԁеһніјкмортѕухԛԝӏαβεζηικμνορτυχ015|i";
const LATIN = "abcdehhljkmoptsyxqwlabezhlkmnoptyxolsll";

/** They differ, but agree in four characters at their ends, counted together. */
export const addressesAlike = (one: string, other: string) =>
  one !== other && commonStart(one, other) + commonEnd(one, other) >= TELLING_CHARACTERS;

/** By their starts alone, since launch sites give all their mints one ending. */
export const mintsAlike = (one: string, other: string) =>
  one !== other && commonStart(one, other) >= TELLING_CHARACTERS;

/** A name without what a hurried reader overlooks: case, accents, spacing and punctuation. */
export const outlineOf = (name: string) =>
  [...name.normalize("NFKD").toLowerCase()]
    .map((letter) => LATIN[FOREIGN.indexOf(letter)] ?? letter)
    .join("")
    .replace(/[^\p{L}\p{N}]|[\u115f\u1160]/gu, "")
    .replaceAll("rn", "m")
    .replaceAll("vv", "w");

export const outlinesAlike = (one: string, other: string) =>
  one !== "" && (one === other || passesFor(one, other) || passesFor(other, one));

const isAscii = (letter: string) => letter < "\x80";

/** No list holds every look-alike, so up to half of the letters may be any outside ASCII. */
function passesFor(outline: string, plain: string): boolean {
  const own = [...outline];
  return (
    own.length === plain.length &&
    own.every((letter, at) => !isAscii(letter) || letter === plain[at]) &&
    [...plain].every(isAscii) &&
    2 * own.filter((letter) => !isAscii(letter)).length <= own.length
  );
}

const commonStart = (one: string, other: string) => agreeing((at) => [one[at], other[at]]);

const commonEnd = (one: string, other: string) =>
  agreeing((at) => [one.at(-1 - at), other.at(-1 - at)]);

function agreeing(pairAt: (at: number) => (string | undefined)[]): number {
  for (let length = 0; ; length++) {
    const [one, other] = pairAt(length);
    if (one === undefined || one !== other) {
      return length;
    }
  }
}
