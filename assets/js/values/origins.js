// Which of a scenario's values the user gave, and which are guesses. Only an edit can say so.

/**
 * @typedef {Record<string, any>} Json
 * @typedef {"yours" | "guess" | undefined} Origin
 */

/** @type {(key: string, alternatives: string[][]) => string[]} */
export const waysToGive = (key, alternatives) =>
  alternatives.find((ways) => ways.includes(key)) ?? [key];

/** @type {(scenario: Json, key: string, alternatives: string[][]) => Origin} */
export const originOf = ({ origins }, key, alternatives) =>
  waysToGive(key, alternatives)
    .map((way) => origins?.[way])
    .find(Boolean);

/**
 * With this origin for each of these keys. Undefined takes the record away.
 * @type {(scenario: Json, keys: string[], origin: Origin, alternatives: string[][]) => Json}
 */
export function withOrigin({ origins = {}, ...scenario }, keys, origin, alternatives) {
  const replaced = keys.flatMap((key) => waysToGive(key, alternatives));
  const records = [
    ...Object.entries(origins).filter(([key]) => !replaced.includes(key)),
    ...(origin ? keys.map((key) => [key, origin]) : []),
  ];
  return records.length ? { ...scenario, origins: Object.fromEntries(records) } : scenario;
}
