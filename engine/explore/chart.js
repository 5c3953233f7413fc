// Axes and curves in an <svg>.
import {format, svg} from './dom.js';

/** @typedef {import('./engine.js').Values} Values */

const MARGIN = {top: 12, right: 18, bottom: 42}, LETTER_WIDTH = 7.5, TITLE_WIDTH = 30;
const COLOUR_COUNT = 8;

/** @param {number} index */
export function colour(index) {
  return `var(--c${index % COLOUR_COUNT})`;
}

/**
 * The first of 1, 2, 5, 10, 20... that is not below the size.
 * @param {number} size
 */
function roundUp(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([1, 2, 5].find(digit => digit * power >= size * (1 - 1e-9)) || 10);
}

/** A range of values. On a logarithmic scale, `low` and `high` are powers of ten. */
export class Scale {
  /**
   * @param {number} low
   * @param {number} high
   * @param {boolean} isLog
   */
  constructor(low, high, isLog = false) {
    this.low = low;
    this.high = high > low ? high : low + (Math.abs(low) || 1);
    this.isLog = isLog;
  }

  /**
   * A round range for the values. The former one is kept while they fill half of it, so that a
   * slider moves the curves and not the axis.
   * @param {Values[]} lists
   * @param {boolean} isLog
   * @param {Scale | null} former
   */
  static fit(lists, isLog, former) {
    let low = isLog ? Infinity : 0, high = -Infinity;
    for (const values of lists) {
      for (const value of values) {
        if (value === null || (isLog && value <= 0)) continue;
        const place = isLog ? Math.log10(value) : value;
        low = Math.min(low, place);
        high = Math.max(high, place);
      }
    }
    if (high === -Infinity) return new Scale(0, 1, isLog);
    if (former && former.isLog === isLog && former.suits(low, high)) return former;
    const step = isLog ? 1 : roundUp((high - low || 1) / 10);
    return new Scale(Math.floor(low / step) * step, Math.ceil(high / step + 0.01) * step, isLog);
  }

  /**
   * @param {number} low
   * @param {number} high
   */
  suits(low, high) {
    return low >= this.low && high <= this.high && high - low >= (this.high - this.low) / 2;
  }

  /**
   * From 0 at the low end to 1 at the high end. Not finite for what has no place.
   * @param {number | null} value
   */
  share(value) {
    if (value === null) return NaN;
    return ((this.isLog ? Math.log10(value) : value) - this.low) / (this.high - this.low);
  }

  /** @param {number} share */
  value(share) {
    const place = this.low + share * (this.high - this.low);
    return this.isLog ? 10 ** place : place;
  }

  /** @param {number} most */
  ticks(most) {
    const step = Math.max(roundUp((this.high - this.low) / Math.max(most, 2)), this.isLog ? 1 : 0);
    const first = Math.ceil(this.low / step - 1e-9);
    const length = Math.floor(this.high / step + 1e-9) - first + 1;
    const places = Array.from({length}, (_, i) => (first + i) * step);
    return this.isLog ? places.map(place => 10 ** place) : places;
  }

  /** @param {number} tick */
  label(tick) {
    return format(tick, 10);
  }
}

/** One drawing of a plot. Making it empties the element and draws the axes. */
export class Chart {
  /**
   * @param {SVGSVGElement} root
   * @param {Scale} x
   * @param {Scale} y
   * @param {[string, string]} titles
   */
  constructor(root, x, y, titles) {
    const {width, height} = root.getBoundingClientRect();
    this.root = root;
    this.x = x;
    this.y = y;
    this.height = Math.max(height - MARGIN.top - MARGIN.bottom, 1);
    const yTicks = y.ticks(this.height / 45);
    const letters = Math.max(3, ...yTicks.map(tick => format(tick, 10).length));
    this.left = TITLE_WIDTH + LETTER_WIDTH * letters;
    this.width = Math.max(width - this.left - MARGIN.right, 1);
    this.bottom = MARGIN.top + this.height;
    root.replaceChildren();
    this.drawAxes(x.ticks(this.width / 60), yTicks);
    this.drawTitles(titles);
  }

  /** @param {number | null} value */
  across(value) {
    return this.left + this.width * this.x.share(value);
  }

  /** @param {number | null} value */
  down(value) {
    return this.bottom - this.height * this.y.share(value);
  }

  /**
   * Where the pointer is, as shares of the two axes.
   * @param {MouseEvent} event
   * @returns {[number, number]}
   */
  sharesAt(event) {
    const box = this.root.getBoundingClientRect();
    return [(event.clientX - box.left - this.left) / this.width,
      (this.bottom - (event.clientY - box.top)) / this.height];
  }

  /**
   * @param {number[]} xTicks
   * @param {number[]} yTicks
   */
  drawAxes(xTicks, yTicks) {
    const grid = [...xTicks.map(tick => this.upright(tick)), ...yTicks.map(t => this.level(t))];
    this.root.append(
      svg('path', {class: 'grid', d: grid.join('')}),
      svg('path', {class: 'frame', d: `M${this.left},${MARGIN.top}V${this.bottom}h${this.width}`}),
      ...xTicks.map(tick => svg('text',
        {x: this.across(tick), y: this.bottom + 17, 'text-anchor': 'middle'}, this.x.label(tick))),
      ...yTicks.map(tick => svg('text',
        {x: this.left - 7, y: this.down(tick) + 4, 'text-anchor': 'end'}, format(tick, 10))));
  }

  /** @param {[string, string]} titles */
  drawTitles([xTitle, yTitle]) {
    const style = {class: 'title', 'text-anchor': 'middle'};
    const turn = `translate(13,${MARGIN.top + this.height / 2}) rotate(-90)`;
    this.root.append(
      svg('text', {...style, x: this.left + this.width / 2, y: this.bottom + 36}, xTitle),
      svg('text', {...style, transform: turn}, yTitle));
  }

  /** @param {number} x */
  upright(x) {
    return `M${this.across(x)},${this.bottom}v${-this.height}`;
  }

  /** @param {number} y */
  level(y) {
    return `M${this.left},${this.down(y)}h${this.width}`;
  }

  /**
   * Draws a line that breaks wherever a point has no place.
   * @param {Values} xs
   * @param {Values} ys
   * @param {Record<string, string>} attributes
   */
  line(xs, ys, attributes) {
    let d = '', pen = 'M';
    for (let i = 0; i < xs.length; i++) {
      const x = this.across(xs[i]), y = this.down(ys[i]), hasPlace = Number.isFinite(x + y);
      if (hasPlace) d += `${pen}${Math.round(x * 10) / 10},${Math.round(y * 10) / 10}`;
      pen = hasPlace ? 'L' : 'M';
    }
    this.root.append(svg('path', {...attributes, d}));
  }
}
