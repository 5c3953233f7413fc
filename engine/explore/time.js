// The plot over time, and its legend, which shows the values at a cursor.
import {CalendarScale} from './calendar.js';
import {Chart, Scale, colour} from './chart.js';
import {byId, format, html, setText, svg} from './dom.js';

/** @typedef {import('./engine.js').Run} Run */
/** @typedef {import('./engine.js').Series} Series */

const DISTINCT_COLOURS = 8, CROWD = 16;

/**
 * Beyond a few series, a colour stands for a kind: all the foxes, in whichever region.
 * @param {Series[]} series
 */
function chooseColours(series) {
  const kinds = series.map(({name}) => name.replace(/\[.*?\]/g, '').replace(/.*\./, ''));
  const distinct = [...new Set(kinds)];
  return kinds.map((kind, i) =>
    colour(series.length <= DISTINCT_COLOURS ? i : distinct.indexOf(kind)));
}

/**
 * @param {number[]} times
 * @param {number} time
 */
function nearestRow(times, time) {
  const after = times.findIndex(other => other >= time);
  if (after <= 0) return after === 0 ? 0 : times.length - 1;
  return time - times[after - 1] < times[after] - time ? after - 1 : after;
}

/**
 * The value in the row at this very time, if there is one.
 * @param {Run | null} run
 * @param {string} name
 * @param {number} time
 */
function valueAt(run, name, time) {
  const series = run && run.series.find(other => other.name === name);
  return run && series ? series.values[run.times.indexOf(time)] : undefined;
}

/** @param {Run} run */
function describeThinning(run) {
  const notes = [];
  if (run.columnCount > run.series.length) {
    notes.push(`Showing ${run.series.length} of ${run.columnCount} columns; --select chooses.`);
  }
  if (run.stride > 1) notes.push(`Showing one row in ${run.stride}, so brief peaks may be missed.`);
  if (run.columnCount === 0) notes.push('The model has no stocks; --select chooses other columns.');
  return notes.join(' ');
}

/**
 * @param {Run} run
 * @param {number[]} ends The first and last times of what is drawn.
 * @returns {[Scale, string]} The scale and its title.
 */
function timeAxis(run, ends) {
  const [low, high] = ends.length ? [Math.min(...ends), Math.max(...ends)] : [0, 1];
  if (run.dates.length > 1) return [new CalendarScale(low, high, run), 'date'];
  return [new Scale(low, high), run.timeUnit ? `time (${run.timeUnit}s)` : 'time'];
}

/**
 * @param {Run} run
 * @param {number} time That of a row.
 */
function describeTime(run, time) {
  const date = run.dates[run.times.indexOf(time)];
  return `At time ${format(time, 10)}${date ? `, ${date.replace('T', ' ')}` : ''}`;
}

export class TimePlot {
  constructor() {
    this.root = byId('time', SVGSVGElement);
    this.cursor = svg('path', {class: 'cursor'});
    /** @type {Run | null} */ this.run = null;
    /** @type {Run | null} */ this.pinned = null;
    /** @type {Chart | null} */ this.chart = null;
    /** @type {Set<string>} */ this.hidden = new Set();
    /** @type {Map<string, HTMLOutputElement>} */ this.readings = new Map();
    this.isLog = false;
    this.time = Infinity;
    this.root.addEventListener('pointermove', event => {
      if (this.chart) this.read(this.chart.x.value(this.chart.sharesAt(event)[0]));
    });
    this.root.addEventListener('pointerleave', () => this.read(Infinity));
    this.root.addEventListener('keydown', event => this.press(event));
    new ResizeObserver(() => this.draw()).observe(this.root);
  }

  /** @param {Run} run */
  show(run) {
    this.run = run;
    const names = run.series.map(series => series.name);
    if (names.join('\n') !== [...this.readings.keys()].join('\n')) this.buildLegend(run);
    setText(byId('time-note', HTMLElement), describeThinning(run));
    this.draw();
  }

  /** @param {Run} run */
  buildLegend(run) {
    const colours = chooseColours(run.series);
    this.readings.clear();
    byId('legend', HTMLElement).replaceChildren(...run.series.map(({name}, i) => {
      const box = html('input', {type: 'checkbox', checked: !this.hidden.has(name)});
      const reading = html('output', {ariaLive: 'off'});
      box.style.accentColor = colours[i];
      box.addEventListener('change', () => {
        this.hidden[box.checked ? 'delete' : 'add'](name);
        this.draw();
      });
      this.readings.set(name, reading);
      box.addEventListener('focus', () => this.single(box.matches(':focus-visible') ? name : ''));
      box.addEventListener('blur', () => this.single(''));
      const onpointerenter = () => this.single(name), onpointerleave = () => this.single('');
      return html('label', {title: name, onpointerenter, onpointerleave},
        box, html('span', {}, name), reading);
    }));
  }

  /** @param {string} name Of the one curve to bring out, or '' for none. */
  single(name) {
    for (const curve of this.root.querySelectorAll('.curve')) {
      curve.classList.toggle('singled', curve.getAttribute('data-name') === name);
    }
    this.root.classList.toggle('singling', this.root.querySelector('.singled') !== null);
  }

  /** @param {Run} run */
  visible(run) {
    return run.series.filter(({name}) => this.readings.has(name) && !this.hidden.has(name));
  }

  draw() {
    const {run, pinned} = this;
    if (!run) return;
    const runs = pinned ? [pinned, run] : [run];
    const times = runs.flatMap(each => [...each.times.slice(0, 1), ...each.times.slice(-1)]);
    const shown = runs.flatMap(each => this.visible(each));
    const units = new Set(shown.map(series => series.unit));
    const [x, xTitle] = timeAxis(run, times);
    const y = Scale.fit(shown.map(each => each.values), this.isLog, this.chart && this.chart.y);
    const chart = new Chart(this.root, x, y, [xTitle, units.size === 1 ? [...units][0] : '']);
    const colours = new Map(chooseColours(run.series).map((each, i) => [run.series[i].name, each]));
    runs.forEach((each, i) => {
      const kind = i < runs.length - 1 ? 'pinned' : 'curve';
      for (const {name, values} of this.visible(each)) {
        chart.line(each.times, values,
          {class: kind, color: `${colours.get(name)}`, 'data-name': name});
      }
    });
    this.root.classList.toggle('crowded', this.visible(run).length > CROWD);
    this.root.classList.remove('singling');
    this.root.append(this.cursor);
    this.chart = chart;
    this.read(this.time);
  }

  /** @param {number} wanted Infinity follows the end of the run. */
  read(wanted) {
    const {run, chart} = this;
    this.time = wanted;
    if (!run || !chart) return;
    const time = run.times[nearestRow(run.times, wanted)], hasRow = time !== undefined;
    this.cursor.setAttribute('d', hasRow && wanted < Infinity ? chart.upright(time) : '');
    setText(byId('reading', HTMLElement), hasRow ? describeTime(run, time) : '');
    for (const [name, reading] of this.readings) {
      const was = this.pinned ? ` was ${format(valueAt(this.pinned, name, time), 4)}` : '';
      reading.replaceChildren(format(valueAt(run, name, time)), html('small', {}, was));
    }
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const times = this.run ? this.run.times : [], stride = event.shiftKey ? 10 : 1;
    /** @type {Record<string, number | undefined>} */
    const moves = {ArrowLeft: -stride, ArrowRight: stride, Home: -Infinity, End: Infinity};
    const move = moves[event.key];
    if (!move || times.length === 0) return;
    event.preventDefault();
    this.read(times[Math.max(0, Math.min(nearestRow(times, this.time) + move, times.length - 1))]);
  }
}
