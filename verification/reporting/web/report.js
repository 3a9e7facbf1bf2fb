'use strict';
/* global data, field, lastOf, commitText, element, facts, folded, table, section, figure, curve, chartCard, logAxes, control, colour, releaseCharts */

/** @type {(name: string) => string} */
const caseOf = (name) => name.slice(0, name.lastIndexOf('/'));

function showCases() {
  const claims = Object.entries(data.claims).map(([name, value]) => `${name} = ${value === null ? 'inf' : value}`);
  const isBad = ({name, error}) => error || data.checks.some((check) => caseOf(check.name) === name && check.status === 'fail');
  const row = (subject) => [
    element('td', {className: isBad(subject) ? 'fail' : ''}, subject.name),
    element('td', {className: 'date uniform'}, subject.uniform),
    subject.line.slice(subject.name.length + 2),
  ];
  section('cases', 'Cases', `The ${data.method}, claiming ${claims.join(', ')}.`)
      .append(table(['case', 'uniform in ε', 'what was shown'], data.cases.map(row)));
}

/** @type {(check: object) => HTMLElement} */
function evidence(check) {
  const measured = `${check.value === null ? 'no figure' : figure(check.value)} (${check.measure})`;
  return facts([
    ['Claim', check.claim],
    ['Measured', measured],
    ['Limit', `${check.bound} ${figure(check.limit)}: ${check.limit_reason}`],
    ['Worst at', check.where],
    ['Detail', check.detail.includes('\n') ? element('pre', {}, check.detail) : check.detail],
    ['Repeat', element('code', {}, check.repeat)],
  ]);
}

/**
 * A case's failures, which are in the order of the stages.
 * @type {(failures: object[]) => HTMLElement}
 */
function failureCard([lead, ...rest]) {
  const subject = caseOf(lead.name);
  const shortName = ({name}) => name.slice(subject.length + 1);
  const cause = (check) => element('p', {className: 'lead'}, check.cause || check.detail.split('\n')[0]);
  const pictured = [lead, ...rest].find((check) => check.picture);
  const caption = pictured && `The red ring is where ${shortName(pictured)} is worst.`;
  const later = rest.map((check) => folded(shortName(check), cause(check), evidence(check)));
  return element('article', {className: 'card alert event failure'},
      element('div', {},
          element('h3', {}, `${subject} fails first at ${shortName(lead)}`),
          element('p', {className: 'note'}, pictured ? pictured.method : data.method),
          cause(lead)),
      ...(pictured ? [element('figure', {},
          element('img', {src: pictured.picture, alt: caption}), element('figcaption', {className: 'note'}, caption))] : []),
      element('div', {}, evidence(lead), ...(rest.length > 0 ? [folded(`${rest.length} more in later stages`, ...later)] : [])));
}

function showFailures() {
  const failures = data.checks.filter((check) => check.status === 'fail');
  const byCase = [...new Set(failures.map(({name}) => caseOf(name)))]
      .map((subject) => failures.filter(({name}) => caseOf(name) === subject))
      .sort((a, b) => a[0].stage - b[0].stage);
  const unread = data.cases.filter(({error}) => error).map(({name, error}) => element('article', {className: 'card alert event'},
      element('h3', {}, `${name} could not be evaluated`), element('p', {className: 'lead'}, error)));
  if (byCase.length + unread.length === 0) return;
  // One mistake in a method fails every case at the same check, and once is enough to show it.
  const checkOf = ([{name}]) => name.slice(name.lastIndexOf('/') + 1);
  const cards = [...new Set(byCase.map(checkOf))].flatMap((check) => {
    const [first, ...alike] = byCase.filter((group) => checkOf(group) === check);
    const names = alike.map(([{name}]) => caseOf(name)).join(', ');
    return [failureCard(first), ...(alike.length > 0 ? [folded(`Failing first at ${check} too: ${names}`, ...alike.map(failureCard))] : [])];
  });
  section('failures', 'Failures').append(...unread, ...cards);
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
  section('tables', 'Published tables', 'Computed orders above the published ones. Green deepens with the deviation; past 1e-4 it is red. ' +
      'The parameters of these cases are inferred from the tables: the examples as printed do not reproduce them, and the authors have not confirmed them.')
      .append(element('div', {className: 'cards wide'}, ...data.published.map(card)));
}

function showReferences() {
  if (data.references.length === 0) return;
  const card = ({title, header, rows}) => element('div', {className: 'card'}, element('h3', {}, title), table(header, rows, 'orders'));
  section('references', 'Reference values', 'The numbers that each case states, beside those extrapolated from the grids N/4, N/2 and N.')
      .append(...data.references.map(card));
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
showReferences();
showStudies();
showFigures();
showChecks();
