'use strict';
/* global data, field, lastOf, commitText, element, table, section, figure, curve, chartCard, logAxes, control, colour, releaseCharts */

/** @type {(name: string) => string} */
const caseOf = (name) => name.slice(0, name.lastIndexOf('/'));

function showCases() {
  const claims = Object.entries(data.claims).map(([name, value]) => `${name} = ${value === null ? 'inf' : value}`);
  const isBad = ({name, error}) => error || data.checks.some((check) => caseOf(check.name) === name && check.status === 'fail');
  const row = (subject) => [
    element('td', {className: isBad(subject) ? 'fail' : ''}, subject.name),
    element('td', {className: 'date'}, subject.uniform),
    subject.line.slice(subject.name.length + 2),
  ];
  section('cases', 'Cases', `The ${data.method}, claiming ${claims.join(', ')}.`)
      .append(table(['case', 'uniform in ε', 'what was shown'], data.cases.map(row)));
}

function showFailures() {
  const failures = data.checks.filter((check) => check.status === 'fail');
  if (failures.length === 0) return;
  section('failures', 'Failures', 'In the order of the stages: the first of a case is the nearest to the cause.')
      .append(...failures.map((check) => element('pre', {}, check.diagnosis)));
}

function showPublished() {
  if (data.published.length === 0) return;
  const cell = ({computed, published}) => {
    const deviation = computed === null ? Infinity : Math.abs(computed - published);
    const td = element('td', {title: `deviation ${deviation.toExponential(1)}`},
        computed === null ? '–' : computed.toFixed(4), element('small', {}, published.toFixed(4)));
    td.style.background = deviation <= 1e-4 ? `rgba(47, 148, 97, ${deviation * 5000})` : 'rgba(220, 50, 45, 0.45)';
    return td;
  };
  const card = ({name, rows}) => {
    const header = ['ε \\ N', ...rows[0].cells.map((entry) => String(entry.n))];
    const orders = table(header, rows.map((row) => [row.label, ...row.cells.map(cell)]), 'orders');
    orders.style.maxHeight = 'none';
    return element('div', {className: 'card'}, element('h3', {}, name), orders);
  };
  section('tables', 'Published tables', 'Computed orders above the published ones. Green deepens with the deviation; past 1e-4 it is red.')
      .append(element('div', {className: 'cards wide'}, ...data.published.map(card)));
}

/** @type {(study: object) => HTMLElement} */
function againstN(study) {
  return chartCard(`${study.name}: against N`, () => {
    const last = lastOf(study.uniform);
    const isUniform = study.is_over_eps;
    const law = isUniform ? (n) => Math.log(n) ** 2 / n : (n) => 1 / n;
    const slope = study.uniform.map(({x}) => ({x, y: 1.5 * last.y * law(x) / law(last.x)}));
    const guide = {borderColor: colour('faint'), borderDash: [6, 4], pointRadius: 0};
    return [
      [...study.rows.map((row, k) => curve(`ε = ${row.label}`, row.points, k)), curve(isUniform ? 'ln²N / N' : '1 / N', slope, 0, guide)],
      logAxes('N', study.title.split(': ').pop(), study.uniform.map(({x}) => x)),
    ];
  });
}

/** @type {(study: object) => HTMLElement} */
function againstEps(study) {
  return chartCard(`${study.name}: against ε`, () => [
    study.uniform.map(({x: n}, k) => curve(`N = ${n}`, study.rows.map((row) => ({x: row.eps, y: row.points[k].y})), k)),
    logAxes('ε', study.title.split(': ').pop(), study.rows.map((row) => row.eps).reverse(), (eps) => eps.toExponential(0)),
  ]);
}

function showStudies() {
  if (data.studies.length === 0) return;
  const cards = element('div', {className: 'cards wide'});
  const draw = () => {
    const chosen = field('study-case').value;
    releaseCharts(cards);
    const studies = data.studies.filter((study) => caseOf(study.name) === chosen);
    cards.replaceChildren(
        ...studies.filter((study) => study.is_over_eps).flatMap((study) => [againstN(study), againstEps(study)]),
        ...studies.filter((study) => !study.is_over_eps).map(againstN));
  };
  const cases = [...new Set([...data.published.map(({name}) => name), ...data.studies.map(({name}) => caseOf(name))])];
  section('convergence', 'Convergence', 'Dashed: the theoretical slope. A robust method levels off as ε falls.')
      .append(element('p', {}, control('study-case', 'Case', cases, draw)), cards);
  draw();
}

function showFigures() {
  if (data.figures.length === 0) return;
  const cards = element('div', {className: 'cards wide'});
  const draw = () => {
    const suffix = field('view').selectedIndex === 0 ? '.png' : '-stretched.png';
    cards.replaceChildren(...data.figures.map(({title, stem}) => element('img', {src: stem + suffix, alt: title})));
  };
  section('figures', 'Figures', 'The solution, and its difference from a finer one, as in the paper.')
      .append(element('p', {}, control('view', 'View', ['true to scale', 'layers stretched'], draw)), cards);
  draw();
}

function showChecks() {
  const list = element('div');
  const row = (check) => [
    element('td', {className: check.status}, check.status),
    check.name,
    check.status === 'skip' ? '' : `${figure(check.value)} (${check.bound} ${figure(check.limit)})`,
    check.status === 'skip' ? check.detail : check.claim,
  ];
  const draw = () => {
    const part = field('filter').value;
    list.replaceChildren(table(['status', 'check', 'value', 'claim, or why skipped'], data.checks.filter(({name}) => name.includes(part)).map(row)));
  };
  section('checks', 'All checks').append(element('p', {}, control('filter', 'Filter', null, draw)), list);
  draw();
}

document.querySelector('header').append(element('p', {}, `${data.time} · ${data.machine} · ${commitText(data)}`));
showFailures();
showCases();
showPublished();
showStudies();
showFigures();
showChecks();
