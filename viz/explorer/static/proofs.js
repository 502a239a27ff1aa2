// The focused views of a run or a game. Each has a title, a text, and `clauses`, nearest first.
// A proof also has the values that are `known` in it, and the styles of its picture. The events
// of the run bring their text from Python.
import { counted, data, eventName, listing, withCommas } from "./dom.js";
import {
  becomesFixed,
  claimText,
  clauses,
  closingTime,
  forcedBy,
  forcingClauses,
  isLostAt,
  isVariable,
  knownBy,
  neighbours,
  propagated,
  restOf,
  run,
  valueText,
  variableCount,
  violates,
} from "./formula.js";
import { clauseStyle, roles } from "./scenes.js";
import { eliminate, reduced } from "./solver.js";

const MOST_NEIGHBOURS = 20; // clauses
const PLAIN = { variable: roles.UNASSIGNED, clause: roles.CLAUSE, edge: roles.EDGE };
const TOXIC = {
  variable: roles.TOXIC_VARIABLE,
  clause: roles.TOXIC_CLAUSE,
  edge: roles.TOXIC_EDGE,
};

// The sum that Python has given, or else the one that `search` finds.
function sumFor(given, search) {
  if (given?.clauses.length) return given;
  const sum = search();
  return sum && { clauses: sum.equations.map(({ node }) => node), value: sum.rhs, left_out: 0 };
}

// Short equations come first, since they give short proofs.
function eliminateRest(known, isUsable = () => true) {
  const rest = clauses.map((clause) => reduced(clause, known)).filter(isUsable);
  rest.sort((one, other) => one.variables.length - other.variables.length);
  return eliminate(variableCount, rest);
}

// The nodes of a proof, nearest to the start first. A ring is followed in one direction.
function walk(proof, known, start, isRing) {
  const members = new Set(proof);
  const nodes = new Set([start]);
  const isLeft = (node) => (isVariable(node) ? known(node) === undefined : members.has(node));
  for (const node of nodes) {
    const next = neighbours(node).filter((other) => isLeft(other) && !nodes.has(other));
    for (const other of isRing ? next.slice(0, 1) : next) nodes.add(other);
  }
  return [...nodes];
}

// Clauses that sum to the value of the subject, or to 0 = 1 if that is no variable.
function sumView({ clauses: proof, value, left_out }, known, subject, isRing = false) {
  const isValue = subject !== null && isVariable(subject);
  const nodes = walk(proof, known, subject ?? proof[0], isRing);
  const size = proof.length + left_out;
  const sum = isValue ? claimText(subject, value) : "0 = 1";
  const these = left_out ? `These and ${counted(left_out, "other")}` : "These equations";
  return {
    clauses: nodes.filter((node) => !isVariable(node)),
    known,
    subject,
    size,
    ring: isRing && nodes,
    usualStyles: isRing ? TOXIC : { ...PLAIN, variable: roles.CANCELS },
    says: `${counted(size, "clause")} ${size === 1 ? "says" : "sum to"} ${sum}`,
    total: size === 1 ? `This equation says ${sum}.` : `${these} sum to ${sum}.`,
    note: left_out && `The page holds only ${proof.length} of these ${withCommas(size)} clauses.`,
  };
}

const choiceText = (record, x) =>
  `${valueText(record, x)} in ${record.unit} ${withCommas(record.times[x])}`;

export const lossText = (game) =>
  game.lostAt
    ? `The choice ${choiceText(game, game.fatal)} was fatal`
    : "The formula has no solution";

// Why the variable of a lucky or fatal choice was already fixed.
function choiceView(record, kind, x, event) {
  const t = record.times[x];
  const known = knownBy(record === run ? propagated : record, t - 1);
  const sum = sumFor(event?.sum, () => eliminateRest(known).implied(x));
  const isLucky = kind === "lucky";
  if (!sum || (sum.value === record.values[x]) !== isLucky) return null;
  const view = sumView(sum, known, x);
  return {
    ...view,
    t,
    text: `Every solution left had ${claimText(x, sum.value)}, but no single clause showed it.`,
    styles: { [x]: roles.ASSIGNED[record.values[x]] },
    halos: { [x]: isLucky ? roles.LUCKY : roles.FATAL },
  };
}

const luckyView = (record, x, event) =>
  record.lucky.includes(x) && choiceView(record, "lucky", x, event);

function fatalView(record, _key, event) {
  if (record.lostAt === null) return null;
  if (record.lostAt) return choiceView(record, "fatal", record.fatal, event);
  const known = knownBy(record, -1); // nothing
  const sum = sumFor(event?.sum, () => eliminateRest(known).contradiction);
  if (!sum) return null;
  const view = sumView(sum, known, null);
  return { ...view, t: 0, text: `${view.says}.` };
}

// In the run, a variable is fixed once the first t variables are set. In a game, it is fixed now.
function fixedView(record, x) {
  const isRun = record === run;
  if (!(isRun ? becomesFixed(x) : record.fixed.includes(x))) return null;
  const t = isRun ? data.exact[x] : record.choices.length;
  const known = knownBy(record, t, isRun ? data.visits : record.times);
  const sum = sumFor(isRun ? data.fixed[x] : null, () => eliminateRest(known).implied(x));
  if (!sum) return null;
  const view = sumView(sum, known, x);
  const isSeen = isRun && data.bp[x] === t;
  const when = t ? `With the first ${counted(t, "variable")} set` : "From the start";
  const bp = isSeen
    ? "BP says so at once."
    : `BP says 1/2 until iteration ${withCommas(data.bp[x])}.`;
  return {
    ...view,
    t,
    title: `${data.names[x]} is fixed`,
    text: isRun ? `${when}, ${view.says}. ${bp}` : `No unit clause says so, but ${view.says}.`,
    note:
      view.note ||
      (isLostAt(record, t) && "No solution is left, so other clauses may give the other value."),
    styles: { [x]: roles.FIXED_TO[sum.value] },
    halos: isSeen ? {} : { [x]: roles.MISSED },
  };
}

const toxicView = (record, t, event) =>
  event?.sum.clauses.length && { ...sumView(event.sum, knownBy(record, t), null, true), t };

// The violated clause, and the clauses that forced its variables at the time t.
function chainView(record, chain, t) {
  const known = knownBy(record, t - 1);
  const [violated, ...forcing] = chain;
  const variables = [...new Set(chain.flatMap((a) => restOf(a, known).variables))];
  const styled = (some, style) => Object.fromEntries(some.map((x) => [x, style(x)]));
  const values = (some) => listing(some.map((x) => valueText(record, x)));
  const chosen = variables.filter((x) => record.reasons[x] === null);
  const cut = variables.filter((x) => record.reasons[x] < 0);
  const last = values(restOf(violated, known).variables);
  const step = (a) => record.steps[forcedBy(record, a)];
  return {
    clauses: chain,
    listed: [...forcing.toSorted((a, b) => step(a) - step(b)), violated],
    known,
    subject: violated,
    size: chain.length,
    usualStyles: PLAIN,
    styles: styled(variables, (x) => roles.ASSIGNED[record.values[x]]),
    halos: styled(chosen, () => roles.CHOICE),
    forced: styled(forcing, (a) => forcedBy(record, a)),
    values: record.values,
    total: last ? `With ${last}, the last equation says 0 = 1.` : "It says 0 = 1.",
    note: cut.length && `Clauses that the page leaves out force ${values(cut)}.`,
  };
}

// A clause is violated by a toxic cycle, or else by a chain of unit clauses. BPGD's reasons are
// messages, so UCP with its coins stands in. If that satisfies it, the conflict's clauses do.
function conflictView(own, a, event) {
  if (isVariable(a) || !violates(own, a)) return null;
  const isBpgd = own === run && data.algorithm !== "ucp";
  const record = isBpgd && violates(propagated, a) ? propagated : own;
  const propagates = !isBpgd || record !== own;
  const t = closingTime(record, a);
  const known = knownBy(record, t - 1);
  const isSatisfied = (b) => clauseStyle(b, knownBy(record, data.n)) === roles.SATISFIED;
  const isUsable = ({ node, variables }) =>
    propagates
      ? variables.length === 2 && (node === a || isSatisfied(node))
      : event?.among.includes(node);
  const found = sumFor(event?.sum, () => eliminateRest(known, isUsable).contradiction);
  const sum = found?.clauses.includes(a) && found;
  const chain = propagates ? forcingClauses(record, a, t) : [a];
  const view = sum ? sumView(sum, known, a, propagates) : chainView(record, chain, t);

  const choice = record.times.findIndex((at, x) => at === t && record.reasons[x] === null);
  const subject = choice < 0 ? "Unit clauses" : `The choice ${choiceText(record, choice)}`;
  const cause = sum
    ? `ran into a toxic cycle of length ${withCommas(view.size)}`
    : "forced values that contradict it";
  const text = propagates
    ? `${subject} ${cause}.`
    : `The run sets its last variable against it in iteration ${withCommas(t)}.`;
  const standIn = record !== own && `This is how UCP with the same coins violates it.`;
  return {
    ...view,
    t: closingTime(own, a),
    title: `${data.names[a]} is violated`,
    text: neighbours(a).length ? text : "It has no variable.",
    standIn,
    styles: { ...view.styles, [a]: roles.VIOLATED },
  };
}

// The clauses next to a node. Those of a variable bring their own neighbours, if these are few.
function neighbourhood(_record, subject) {
  const grown = (some) => [...new Set([...some, ...some.flatMap(neighbours).flatMap(neighbours)])];
  const own = isVariable(subject) ? neighbours(subject) : [subject];
  const near = !isVariable(subject) || grown(own).length <= MOST_NEIGHBOURS ? grown(own) : own;
  return {
    subject,
    title: `Around ${data.names[subject]}`,
    text: "The outer variables may be in further clauses.",
    clauses: near,
    size: near.length,
    note: !data.whole && "This page holds only a part of the formula, so clauses may be missing.",
  };
}

const VIEWS = new Map([
  ["lucky", luckyView],
  ["fatal", fatalView],
  ["fixed", fixedView],
  ["toxic", toxicView],
  ["conflict", conflictView],
  ["around", neighbourhood],
]);

// The focused view of a node, or of a cycle's time. It is null if there is nothing to show.
export function focusOn(record, kind, key) {
  if (key === null && kind !== "fatal") return null;
  const isAbout = ({ node, t }) => kind === "fatal" || (node ?? t) === key;
  const event = record.events.find((each) => each.kind === kind && isAbout(each));
  const view = VIEWS.get(kind)?.(record, key, event);
  if (!view) return null;
  const when = view.t ? ` in ${record.unit} ${withCommas(view.t)}` : "";
  const title = eventName({ kind, t: view.t }) + when;
  return { title, ...view, kind, text: event?.text ?? view.text };
}
