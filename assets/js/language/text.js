// Sentences in the reader's language. `msg` and `plural` mark a template for the catalogue, so each
// takes a literal string. sitcore/text/catalogue.py says what the server sends.

/**
 * @typedef {{ decimal: string, group: string, percent: string }} Signs
 * @typedef {object} Catalogue
 * @property {string} language
 * @property {string} [region] The language, with a country that writes numbers in another way.
 * @property {Signs} [signs]
 * @property {number[]} [forms] The plural form of each count from 0 to 199.
 * @property {Record<string, string | string[]>} [messages]
 * @typedef {Record<string, string | number>} Values
 */

const ENGLISH = { decimal: ".", group: ",", percent: "%" };
const NUMBERS = new Intl.NumberFormat("en", { maximumFractionDigits: 6 });

/**
 * The functions for one catalogue. A message that it lacks stays in English.
 * @param {Catalogue} catalogue
 */
export function translator({ language, region, signs = ENGLISH, forms = [], messages = {} }) {
  const locale = (region ?? language).replace("_", "-");
  /** @type {(english: string) => string} */
  const written = (english) =>
    english.replace(/[.,]/g, (sign) => (sign === "." ? signs.decimal : signs.group));

  /** @type {(template: string, values: Values) => string} */
  const fill = (template, values) =>
    template.replace(/\{(\w+)\}/g, (_, key) => {
      const value = values[key];
      return typeof value === "number" ? written(NUMBERS.format(value)) : value;
    });

  /** @type {(template: string) => string[]} */
  const known = (template) =>
    Object.hasOwn(messages, template) ? [messages[template]].flat() : [];

  return {
    locale,
    signs,
    written,
    /** @type {(template: string, values?: Values) => string} */
    msg: (template, values = {}) => fill(known(template)[0] || template, values),
    /** @type {(one: string, many: string, count: number, values?: Values) => string} */
    plural(one, many, count, values = {}) {
      const form = forms[count < forms.length ? count : 100 + (count % 100)];
      return fill(known(one)[form] || (count === 1 ? one : many), { count, ...values });
    },
  };
}

const sent = globalThis.document?.getElementById("catalogue")?.textContent;

export const { locale, signs, written, msg, plural } = translator(
  sent ? JSON.parse(sent) : { language: "en" },
);
