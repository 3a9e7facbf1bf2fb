'use strict';
/* global data, field, lastOf, commitText, element, facts, folded, table, section, figure, curve, chartCard, logAxes, control, colour, releaseCharts */

const gridNights = window.innerWidth < 600 ? 14 : 45;
const ranges = {'last 90 nights': 90, 'last 365 nights': 365, 'all nights': Infinity};
const machine = () => data.machines[field('machine').selectedIndex];
const isShown = ({name}) => name.includes(field('filter').value);
const allAlerts = data.events.flatMap((event) => event.alerts);
const alertsOn = (name) => allAlerts.filter((alert) => alert.name === name && alert.machine === machine().name);

/** @type {(item: {name: string, machine: string}) => HTMLElement} */
function linkTo({name, machine: where}) {
  const owner = data.machines.findIndex((candidate) => candidate.name === where);
  const isCheck = owner >= 0 && data.machines[owner].checks.some((check) => check.name === name);
  const onclick = () => {
    field('machine').selectedIndex = Math.max(owner, 0);
    field('filter').value = name;
    redraw();
  };
  return element('a', {href: isCheck ? '#checks' : '#trends', onclick}, name);
}

/** @type {(alert: object) => HTMLElement[]} */
function logOf({name, log}) {
  const file = data.logs.find((candidate) => `nightly/${candidate}` === `${name}.txt`);
  const link = file ? [element('a', {href: `logs/${encodeURIComponent(file)}`}, 'The whole log')] : [];
  return log ? [folded(`The log of ${name}`, ...link, element('pre', {}, log))] : [];
}

/** @type {(alerts: object[]) => string} */
function tally(alerts) {
  const kinds = [...new Set(alerts.map(({kind}) => kind))];
  return kinds.map((kind) => `${alerts.filter((alert) => alert.kind === kind).length} ${kind}`).join(', ');
}

/** @type {(event: object) => HTMLElement} */
function eventCard(event) {
  const [lead, ...rest] = event.alerts;
  const hasMachines = data.machines.length > 1;
  const before = lead.previous_commit && lead.previous_commit !== event.commit ?
      `; the night before had ${commitText({commit: lead.previous_commit})}` : '';
  const row = (alert) => [linkTo(alert), alert.message, ...(hasMachines ? [alert.machine] : [])];
  return element('article', {className: 'card alert event'},
      element('h3', {}, commitText(event).trim() || 'Unknown commit'),
      element('p', {className: 'note'}, `Since ${event.time.slice(0, 10)}${hasMachines ? ` on ${lead.machine}` : ''}${before}`),
      element('p', {className: 'lead'}, linkTo(lead), `: ${lead.message}`),
      facts([['Likely cause', lead.cause], ['Repeat', lead.repeat && element('code', {}, lead.repeat)]]),
      ...(rest.length > 0 ? [folded(`${rest.length} more: ${tally(rest)}`, table([], rest.map(row)))] : []),
      ...event.alerts.flatMap(logOf));
}

function showState() {
  for (const {name, nights, checks} of data.machines) {
    const count = (letter) => checks.filter(({states}) => states.endsWith(letter)).length;
    const night = lastOf(nights);
    document.querySelector('header').append(element('p', {},
        `${name}, ${night.time.slice(0, 10)}: ${count('p')} passed, ${count('f')} failed, ${count('s')} skipped at ${commitText(night)}`));
  }
  if (data.events.length > 0) section('alerts', 'Alerts').append(...data.events.map(eventCard));
if (data.damaged.length > 0) {
    section('damaged', 'Damaged files', 'These were left out.').append(...data.damaged.map((text) => element('pre', {}, text)));
  }
}

let gridPage = 0;

/** @type {(parent: HTMLElement) => void} */
function drawGrid(parent) {
  const {nights, checks} = machine();
  gridPage = Math.min(gridPage, Math.ceil(nights.length / gridNights) - 1);
  const end = nights.length - gridPage * gridNights;
  const begin = Math.max(0, end - gridNights);
  const words = {'p': 'passed', 'f': 'failed', 'i': 'inconclusive', 's': 'skipped', '-': 'not run'};
  const rank = ({states}) => ['f', 'i', 'p', ''].findIndex((letter) => states.slice(begin, end).includes(letter));
  const rows = checks.filter(isShown).sort((a, b) => rank(a) - rank(b)).map(({name, states}) => [
    element('th', {}, name),
    ...nights.slice(begin, end).map((night, k) => {
      const state = states[begin + k];
      return element('td', {className: state, title: `${words[state]} on ${night.time.slice(0, 10)} at ${commitText(night)}`}, {f: '×', i: '?'}[state] || '');
    }),
  ]);
  const turn = (label, step, disabled) => element('button', {id: label, disabled, onclick: () => {
    gridPage += step;
    drawGrid(parent);
  }}, label);
  parent.replaceChildren(
      element('p', {}, turn('older', 1, begin === 0), ` ${nights[begin].time.slice(0, 10)} to ${nights[end - 1].time.slice(0, 10)} `, turn('newer', -1, gridPage === 0)),
      table([], rows, 'grid'));
}

/** @type {(measurement: object) => HTMLElement} */
function trendCard({name, unit, kind, values}) {
  const {nights, name: where} = machine();
  const begin = Math.max(0, nights.length - ranges[field('range').value]);
  const alerts = alertsOn(name);
  const card = chartCard(`${name}${unit ? ` (${unit})` : ''}`, () => {
    const points = values.slice(begin).map((y, k) => ({x: begin + k, y}));
    const marks = (label, shade, isMarked) => curve(label, points.filter(({x}) => isMarked(nights[x])), 0,
        {borderColor: colour(shade), backgroundColor: colour(shade), pointRadius: 5, showLine: false});
    const accepted = data.accepted.filter((entry) => entry.name === name && entry.machine === where);
    const latest = lastOf(values.filter((value) => value !== null)) || 0;
    const band = {suggestedMin: latest - Math.abs(latest) / 50, suggestedMax: latest + Math.abs(latest) / 50};
    const date = (x) => (nights[x] ? nights[x].time.slice(0, 10) : '');
    return [[
      marks('first bad night', 'fail', (night) => alerts.some((alert) => alert.first_time === night.time)),
      marks('accepted', 'warn', (night) => accepted.some((entry) => entry.through === night.time)),
      curve(name, points, 0, {borderColor: colour('link'), backgroundColor: colour('link'), pointRadius: points.length > 100 ? 0 : 1.5}),
    ], {
      interaction: {mode: 'nearest', axis: 'x', intersect: false},
      scales: {
        x: {type: 'linear', min: begin, max: Math.max(nights.length - 1, 1), ticks: {callback: date, maxTicksLimit: 4, maxRotation: 0, precision: 0}},
        y: {...band, ticks: {callback: kind === 'exact' ? (y) => Number(y.toPrecision(8)) : figure, maxTicksLimit: 5}},
      },
      plugins: {legend: {display: false}, tooltip: {callbacks: {
        title: ([{raw}]) => `${date(raw.x)} ${commitText(nights[raw.x])}`,
        label: ({raw, datasetIndex, dataset}) => (datasetIndex < 2 ? dataset.label : `${raw.y} ${unit}`),
      }}},
    }];
  });
  card.classList.toggle('alert', alerts.length > 0);
  return card;
}

/** @type {(parent: HTMLElement) => void} */
function drawTrends(parent) {
  const shown = machine().measurements.filter(isShown).sort((a, b) => alertsOn(b.name).length - alertsOn(a.name).length);
  parent.replaceChildren(element('div', {className: 'cards'}, ...shown.map(trendCard)));
}

/** @type {(parent: HTMLElement) => void} */
function drawMargins(parent) {
  const share = ({value, limit, minimum, states}) => {
    if (/[fi]$/.test(states)) return Infinity;
    const ratio = minimum ? limit / value : value / limit;
    return Number.isFinite(ratio) ? Math.max(ratio, 0) : 0;
  };
  const checks = machine().checks.filter((check) => isShown(check) && typeof check.limit === 'number' && !check.states.endsWith('s'));
  parent.replaceChildren(table(['check', 'limit used', '', 'value', 'limit'], checks.sort((a, b) => share(b) - share(a) || 0).map((check) => [
    check.name,
    element('meter', {value: Math.min(share(check), 1), low: 0.8, high: /[fi]$/.test(check.states) ? 0.9 : 1, optimum: 0}),
    /[fi]$/.test(check.states) ? element('td', {className: 'fail'}, check.states.endsWith('f') ? 'fails' : 'inconclusive') :
      `${Math.round(100 * share(check))} %`,
    figure(check.value), `${check.minimum ? '≥' : '≤'} ${figure(check.limit)}`,
  ]), 'margins'));
}

/** @type {(parent: HTMLElement) => void} */
function drawCost(parent) {
  const solvers = new Map();
  for (const {name, values} of machine().measurements) {
    const parts = /^solver\/([^/]+)\/table1\/eps=2\^-6\/N:(\d+)(?!\d|\/two)/.exec(name);
    const seconds = lastOf(values.filter((value) => value !== null));
    if (parts) solvers.set(parts[1], [...solvers.get(parts[1]) || [], {x: Number(parts[2]), y: seconds}].sort((a, b) => a.x - b.x));
  }
  if (solvers.size === 0) return parent.replaceChildren('This machine has no solver benchmarks yet.');
  const sizes = [...new Set([...solvers.values()].flat().map(({x}) => x))].sort((a, b) => a - b);
  parent.replaceChildren(element('div', {className: 'wide'}, chartCard('Set-up plus solve: table1, ε = 2^-6, one thread',
      () => [[...solvers].map(([name, points], k) => curve(name, points, k)), logAxes('N', 'seconds', sizes)])));
}

showState();
const panels = [
  [section('checks', 'Checks by night', 'Failures first. Point at a cell for its commit.'), drawGrid],
  [section('margins', 'Margins', 'How much of its limit each check used last night.'), drawMargins],
  [section('cost', 'Cost against N'), drawCost],
  [section('trends', 'Trends', 'Alerts first. A red dot is the first bad night, and an amber one an acceptance.'), drawTrends],
];
if (data.accepted.length > 0) {
  const accepted = section('accepted', 'Accepted');
  accepted.append(table(['name', 'what', 'commit', 'reason'], data.accepted.map((entry) =>
    [linkTo(entry), entry.message, commitText({commit: entry.first_commit}), entry.reason]).reverse()));
  field('checks').before(accepted.parentNode);
}
if (data.has_report) document.querySelector('nav').append(element('a', {href: 'report/index.html'}, 'Last night’s report'));

function redraw() {
  for (const [parent, draw] of panels) {
    releaseCharts(parent);
    draw(parent);
  }
}

field('checks').before(element('div', {className: 'controls'},
    control('machine', 'Machine', data.machines.map(({name}) => name), redraw),
    control('range', 'Trends over', Object.keys(ranges), redraw),
    control('filter', 'Filter', null, redraw)));
if (allAlerts.length > 0) field('machine').selectedIndex = Math.max(0, data.machines.findIndex(({name}) => name === allAlerts[0].machine));
redraw();
