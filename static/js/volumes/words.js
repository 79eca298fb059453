// The words in braces of a volume's texts, replaced as reports/documents/volume/texts.py replaces them.

const plain = (word) => word.toLowerCase().replaceAll("ё", "е").trim().split(/\s+/).join(" ");

/** Gives a function of a text. A word that stands for nothing stays as it was typed. */
export function filler(words) {
  const values = new Map(Object.entries(words).map(([word, value]) => [plain(word), value]));
  return (text) => text.replace(/\{([^{}\n]{1,60})\}/g, (typed, word) => values.get(plain(word)) ?? typed);
}
