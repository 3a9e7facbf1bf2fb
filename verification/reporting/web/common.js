'use strict';
/* exported data, field, lastOf, commitText, element, facts, folded, table, section, figure, curve, chartCard, logAxes, control, colour, releaseCharts */

const data = JSON.parse(document.getElementById('data').textContent);
const palette = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#8e7cc3', '#999933', '#aa4455', '#44aa99'];

/** @type {(name: string) => string} */
const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

/** @type {(id: string) => HTMLElement} */
const field = (id) => document.getElementById(id);

/** @type {<Item>(items: Item[]) => Item} */
const lastOf = (items) => items[items.length - 1];

/** @type {(night: {commit: string, subject: string}) => string} */
const commitText = ({commit, subject}) => `${commit.replace(/^([0-9a-f]{10})[0-9a-f]{30}/, '$1')} ${subject || ''}`;

/** @type {(value: ?number) => string} */
function figure(value) {
  if (typeof value !== 'number') return '–';
  const isPlain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e5);
  return isPlain ? String(Number(value.toPrecision(4))) : value.toExponential(2);
}

/**
 * Strings become text nodes, so users' text is never parsed as HTML.
 * @type {(tag: string, properties?: object, ...children: (Node|string)[]) => HTMLElement}
 */
function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/**
 * Labelled lines. Those with no content are left out.
 * @type {(lines: [string, ?(Node|string)][]) => HTMLElement}
 */
function facts(lines) {
  return element('dl', {}, ...lines.filter(([, content]) => content)
      .flatMap(([label, content]) => [element('dt', {}, label), element('dd', {}, content)]));
}

/** @type {(summary: string, ...children: Node[]) => HTMLElement} */
function folded(summary, ...children) {
  return element('details', {}, element('summary', {}, summary), ...children);
}

/** @type {(header: string[], rows: (Node|string)[][], className?: string) => HTMLElement} */
function table(header, rows, className = 'stack') {
  const cell = (content) => (content.tagName === 'TD' || content.tagName === 'TH' ? content : element('td', {}, content));
  const head = element('tr', {}, ...header.map((text) => element('th', {}, text)));
  const body = rows.map((row) => element('tr', {}, ...row.map(cell)));
  return element('div', {className: 'scroll'}, element('table', {className}, head, ...body));
}

/**
 * Adds a section and its link, and returns the element for its content.
 * @type {(id: string, title: string, note?: string) => HTMLElement}
 */
function section(id, title, note = '') {
  const content = element('div');
  document.querySelector('nav').append(element('a', {href: `#${id}`}, title));
  document.querySelector('main').append(
      element('section', {id}, element('h2', {}, title), element('p', {className: 'note'}, note), content));
  return content;
}

/** @type {(id: string, label: string, options: ?string[], onChange: () => void) => HTMLElement} */
function control(id, label, options, onChange) {
  const input = options ?
      element('select', {id}, ...options.map((text) => element('option', {}, text))) :
      element('input', {id, type: 'search', placeholder: 'part of a name'});
  input.addEventListener('input', onChange);
  return element('label', {}, `${label} `, input);
}

/** @type {(label: string, points: object[], index: number, extra?: object) => object} */
function curve(label, points, index, extra = {}) {
  const shade = palette[index % palette.length];
  return {label, data: points, borderColor: shade, backgroundColor: shade, borderWidth: 1.5, pointRadius: 2, ...extra};
}

/** @type {(x: string, y: string, xTicks: number[], xLabel?: (value: number) => string) => object} */
function logAxes(x, y, xTicks, xLabel = String) {
  const isDecade = (value) => Math.abs(Math.log10(value) - Math.round(Math.log10(value))) < 1e-9;
  const thin = (axis) => {
    const decades = axis.ticks.filter((tick) => isDecade(tick.value));
    if (decades.length > 1) axis.ticks = decades;
  };
  const low = Math.min(...xTicks);
  const high = Math.max(...xTicks);
  // Chart.js takes ticks to be evenly spaced, and would let the labels of close ones overlap.
  const spaced = (axis) => {
    const pixels = (value) => axis.chart.width * Math.log(value / low) / Math.log(high / low);
    axis.ticks = [];
    for (const value of xTicks) {
      const last = axis.ticks.at(-1);
      if (!last || Math.abs(pixels(value) - pixels(last.value)) > 45) axis.ticks.push({value});
    }
  };
  return {
    scales: {
      x: {
        type: 'logarithmic', title: {display: true, text: x}, min: low, max: high,
        afterBuildTicks: spaced, ticks: {callback: (value) => xLabel(value)},
      },
      y: {type: 'logarithmic', title: {display: true, text: y}, afterBuildTicks: thin, ticks: {callback: figure}},
    },
    plugins: {legend: {labels: {boxWidth: 14, boxHeight: 2}}},
  };
}

// A chart is drawn when it nears the screen, so that hundreds cost nothing until then.
const chartWatcher = new IntersectionObserver((entries) => {
  for (const {target, isIntersecting} of entries) {
    if (!isIntersecting) continue;
    chartWatcher.unobserve(target);
    const [datasets, options] = target.describe();
    Object.assign(Chart.defaults, {color: colour('faint'), borderColor: colour('rule')});
    new Chart(target, {type: 'line', data: {datasets}, options: {animation: false, maintainAspectRatio: false, ...options}});
  }
}, {rootMargin: '600px'});

/** @type {(title: string, describe: () => [object[], object]) => HTMLElement} */
function chartCard(title, describe) {
  const canvas = element('canvas', {describe, role: 'img', ariaLabel: title});
  chartWatcher.observe(canvas);
  return element('div', {className: 'card'}, element('h3', {}, title), element('div', {className: 'plot'}, canvas));
}

/** @type {(parent: HTMLElement) => void} */
function releaseCharts(parent) {
  for (const canvas of parent.querySelectorAll('canvas')) {
    chartWatcher.unobserve(canvas);
    const chart = Chart.getChart(canvas);
    if (chart) chart.destroy();
  }
}
