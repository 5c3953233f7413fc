// Talks to the server, where the engine computes every curve. See request.h.

/**
 * @typedef {object} Slider
 * @property {string} path
 * @property {string} unit
 * @property {string} doc
 * @property {number} value
 * @property {number} low
 * @property {number} high
 * @property {number} step
 * @property {boolean} isStart
 * @property {boolean} isSwitch
 * @property {boolean} isDerived
 * @property {boolean} isMixed
 *
 * @typedef {object} Model
 * @property {number} version
 * @property {string} name
 * @property {string} doc
 * @property {boolean} isBroken The files now have errors, and the rest is from before.
 * @property {string} messages
 * @property {[string, string][]} flags From the command line.
 * @property {Slider[]} sliders
 *
 * @typedef {(number | null)[]} Values null is a value that is not finite.
 * @typedef {{column: number, name: string, unit: string, isStock: boolean, values: Values}} Series
 * @typedef {{columnCount: number, stride: number, times: number[], dates: string[],
 *   timeUnit: string, series: Series[]}} Run
 * @typedef {{x: Values, y: Values, messages: string}} Orbit
 *
 * @typedef {['arrow' | 'x' | 'y', number[]][]} Field Arrows, and pieces of the two nullclines.
 *
 * @typedef {object} Answer
 * @property {Run} [run] Missing if the settings are refused.
 * @property {[string, number][]} [values] Of every slider.
 * @property {Orbit[]} [orbits]
 * @property {Field} [field]
 * @property {string[]} messages
 */

export const STOP = '--stop';

/** @returns {Promise<number>} */
export async function fetchVersion() {
  return (await fetch('version')).json();
}

/** @returns {Promise<Model>} */
export async function fetchModel() {
  return (await fetch('model')).json();
}

/**
 * @param {string[]} lines
 * @returns {Promise<Answer>}
 */
export async function fetchRun(lines) {
  const response = await fetch('run', {method: 'POST', body: lines.join('\n')});
  return response.ok ? response.json() : {messages: [`error: ${await response.text()}`]};
}

/**
 * Quotes a word for a POSIX shell, if it needs that.
 * @param {string} word
 */
export function quote(word) {
  return /^[\w.,=+:@/-]+$/.test(word) ? word : `'${word.replace(/'/g, '\'\\\'\'')}'`;
}

/**
 * The flags with which `patchflow run` gives the same curves.
 * @param {Model} model
 * @param {Map<string, number>} settings
 */
export function flagsFor(model, settings) {
  const given = model.flags.filter(([name, value]) =>
    !settings.has(name === 'set' ? value.split('=')[0] : `--${name}`));
  const moved = [...settings].map(([path, value]) =>
    path === STOP ? ['stop', `${value}`] : ['set', `${path}=${value}`]);
  return [...given, ...moved].map(([name, value]) => `--${name} ${quote(value)}`).join(' ');
}
