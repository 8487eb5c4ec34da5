// The one way to compare texts without their accents, in the browser and on the server.
// The stores index requests by `foldForSearch`: a change to either function needs those indexes built again.

const plainLetters: Record<string, string> = { œ: 'oe', æ: 'ae', ß: 'ss', ø: 'o', ł: 'l', đ: 'd', ı: 'i', ς: 'σ' };

/** In lower case, without accents. Other marks stay: in Indic scripts or kana, they make another word. */
export function foldAccents(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f]/g, '');
}

/** Also respells the letters that a keyboard may lack. Two different words can then look alike, as Maße and Masse do. */
export function foldForSearch(text: string): string {
  return foldAccents(text).replace(/[œæßøłđıς]/g, (letter) => plainLetters[letter]!);
}
