// What the user has answered about a fleet list, as steps that can each be taken back.

/**
 * @typedef {object} Step
 * @property {string} name the vehicle that it is about
 * @property {string} said the answer in words
 * @property {Record<string, object>} [answers] fields by a model's key
 * @property {number[]} [rows] the rows that `fix` changes
 * @property {object} [fix]
 * @property {string[]} [texts] those rows as they were written
 */

export class ListAnswers {
  /** @type {Step[]} */
  steps = [];
  #isRenumbered = false;

  /** @param {Step} step @param {Map<number, string>} texts */
  add(step, texts) {
    this.steps.push({ ...step, texts: (step.rows ?? []).map((number) => texts.get(number) ?? "") });
  }

  /** @param {Step} step */
  remove(step) {
    this.steps = this.steps.filter((each) => each !== step);
  }

  clear() {
    this.steps = [];
  }

  get answers() {
    return merged(this.steps.flatMap((step) => Object.entries(step.answers ?? {})));
  }

  get fixes() {
    return merged(this.steps.flatMap((step) => (step.rows ?? []).map((number) => /** @type {[string, object]} */ ([String(number), step.fix ?? {}]))));
  }

  /** Another file or sheet has other row numbers, so no fix holds until `place` finds its rows. */
  renumber() {
    for (const step of this.steps) step.rows = [];
    this.#isRenumbered = true;
  }

  /**
   * Gives each fix to the rows that read as its own did. Returns whether any fix found a row.
   * @param {{ row: number, text: string }[]} rows
   */
  place(rows) {
    if (!this.#isRenumbered) return false;
    this.#isRenumbered = false;
    for (const step of this.steps) {
      const left = [...(step.texts ?? [])];
      const takes = (/** @type {string} */ text) => left.includes(text) && left.splice(left.indexOf(text), 1);
      step.rows = rows.filter((row) => takes(row.text)).map((row) => row.row);
    }
    return this.steps.some((step) => step.rows?.length);
  }
}

/** Later fields over earlier ones. @param {[string, object][]} entries */
function merged(entries) {
  const found = new Map();
  for (const [key, fields] of entries) found.set(key, { ...found.get(key), ...fields });
  return Object.fromEntries([...found].filter(([, fields]) => Object.keys(fields).length));
}
