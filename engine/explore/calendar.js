// A time axis that is labelled with dates.
import {Scale} from './chart.js';

/** @typedef {import('./engine.js').Run} Run */

const HOUR = 3600e3, DAY = 24 * HOUR, MONTH = 30.4375 * DAY;
const HOUR_STEPS = [1, 3, 6, 12, 24, 48, 7 * 24, 14 * 24];
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12000];
const LABEL_SHARE = 0.6; // as many dates fit as this share of numbers

/** @param {string} date ISO, with or without a time. */
function parse(date) {
  return Date.parse(date.includes('T') ? `${date}Z` : date);
}

/**
 * Round dates from the first to the last, and how many letters of their ISO form tell them apart.
 * @param {number} first
 * @param {number} last
 * @param {number} most
 * @returns {[number[], number]}
 */
function roundDates(first, last, most) {
  const least = (last - first) / most, length = Math.ceil(most) + 2;
  const hours = HOUR_STEPS.find(step => step * HOUR >= least);
  if (hours) {
    const step = hours * HOUR, start = Math.floor(first / step);
    return [Array.from({length}, (_, i) => (start + i) * step), hours < 24 ? 16 : 10];
  }
  const months = MONTH_STEPS.find(step => step * MONTH >= least) || NaN, day = new Date(first);
  const start = Math.floor((12 * (day.getUTCFullYear() - 2000) + day.getUTCMonth()) / months);
  return [Array.from({length}, (_, i) => Date.UTC(2000, (start + i) * months)),
    months < 12 ? 7 : 4];
}

export class CalendarScale extends Scale {
  /**
   * @param {number} low
   * @param {number} high
   * @param {Run} run Its rows tie times to dates. It has at least two.
   */
  constructor(low, high, run) {
    super(low, high);
    this.times = run.times;
    this.dates = run.dates.map(parse);
    /** @type {Map<number, string>} */
    this.labels = new Map();
  }

  /**
   * Along the line between the two nearest rows.
   * @param {number[]} from
   * @param {number[]} to
   * @param {number} value
   */
  static convert(from, to, value) {
    const found = from.findIndex(other => other >= value);
    const after = found < 0 ? from.length - 1 : Math.max(found, 1), before = after - 1;
    return to[before] +
      (value - from[before]) / (from[after] - from[before]) * (to[after] - to[before]);
  }

  /** @param {number} most */
  ticks(most) {
    const [first, last] =
      [this.low, this.high].map(time => CalendarScale.convert(this.times, this.dates, time));
    const [dates, letters] = roundDates(first, last, Math.max(most * LABEL_SHARE, 2));
    this.labels = new Map(dates.filter(date => date >= first && date <= last).map(date => [
      CalendarScale.convert(this.dates, this.times, date),
      new Date(date).toISOString().slice(letters > 10 ? 5 : 0, letters).replace('T', ' ')]));
    return this.labels.size > 0 ? [...this.labels.keys()] : super.ticks(most);
  }

  /** @param {number} tick */
  label(tick) {
    return this.labels.get(tick) || super.label(tick);
  }
}
