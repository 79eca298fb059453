// Finds items by Russian words, whatever their case, their ending or their «ё».

const ENDING = /(?:иями|[ая]ми|[ое]го|[ое]му|[ыи]ми|и[яюией]|[ое]в|[аяоеыи][хмй]|[ая]я|[оеыи]е|[ую]ю|[аяоеыиуюьй])$/;
const FLEETING_VOWEL = /(?<=..[^аеиоуыэюя]|^уг)[ео](?=[клнцр]$)/; // котёл — котлы, песок — песка
const SHORTEST_STEM = 3;
const TELLING_STEM = 5; // a shorter one starts too many other words
const EMPTY_WORDS = new Set(["в", "и", "с", "от", "из", "на", "по", "для", "или", "при"]);

const wordsOf = (text) => text.toLowerCase().replaceAll("ё", "е").match(/[\p{L}\d]+/gu) ?? [];

function stemOf(word) {
  const stem = word.replace(ENDING, "");
  return (stem.length < SHORTEST_STEM ? word : stem).replace(FLEETING_VOWEL, "");
}

/** 2 for a form of the same word, 1 for a word that is half typed or of one root, otherwise 0. */
function likeness(word, typed) {
  const [stem, typedStem] = [stemOf(word), stemOf(typed)];
  if (stem === typedStem) return 2;
  const [shorter, longer] = [stem, typedStem].sort((a, b) => a.length - b.length);
  return Number(word.startsWith(typed) || (shorter.length >= TELLING_STEM && longer.startsWith(shorter)));
}

/**
 * The items that fit the most typed words, the closest first. An item has `phrases`, and comes back with those
 * of them that it was found `by`.
 */
export function search(items, text) {
  const typed = wordsOf(text).filter((word) => !EMPTY_WORDS.has(word));
  if (!typed.length) return items.map((item) => ({ item, by: [] }));
  const rated = items.map((item) => {
    const fits = item.phrases.map((phrase) => typed.map((part) => Math.max(0, ...wordsOf(phrase).map((word) => likeness(word, part)))));
    const best = typed.map((_, at) => Math.max(...fits.map((fit) => fit[at])));
    const by = item.phrases.filter((_, index) => fits[index].some((fit, at) => fit && fit === best[at]));
    return { item, by, words: best.filter(Boolean).length, closeness: best.reduce((sum, fit) => sum + fit) };
  });
  const most = Math.max(1, ...rated.map(({ words }) => words));
  return rated.filter(({ words }) => words === most).sort((a, b) => b.closeness - a.closeness);
}
