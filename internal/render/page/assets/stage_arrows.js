
// The arrows between the agents on the stage, and the edges of a graph. A curve
// is a list of points, and t runs along it from 0 to 1. On a graph, an arrow follows its edge.

// With more edges than this, all would be a blur, so only the chosen agent's are drawn.
const MAX_EDGES = 300;

// Where along its arrow a label may stand, best first. A lost message stops short, and so does its label.
const LABEL_STOPS = [0.5, 0.35, 0.65, 0.22, 0.78];
const LOST_LABEL_STOPS = [0.3, 0.2];
const LOST_AT = 0.7;

const POINTS_IN_ARC = 24;
const LANE = 3; // how far an arrow keeps to one side of its edge, so that opposite ones stay apart

const LABEL_HEIGHT = 15;
const MAX_DIGITS_IN_LABEL = 6;

const coordinates = (points) => points.map((p) => `${p.x.toFixed(1)},${p.y.toFixed(1)}`);

const polyline = (points) => `M${coordinates(points).join("L")}`;

// towards returns the point at some distance from one point, in the direction of another.
function towards(from, to, distance) {
  const share = distance / Math.hypot(to.x - from.x, to.y - from.y);
  return { x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share };
}

// curveBetween runs from the rim of one agent to that of another.
function curveBetween(from, to) {
  const a = centreOf(from);
  const b = centreOf(to);
  if (inGraph()) return from === to ? loopOnCard(a) : inLane(routeBetween(from, to));
  const [first, second] = controlPoints(a, b);
  return bezier([towards(a, first, a.radius), first, second, towards(b, second, b.radius)]);
}

function loopOnCard({ x, y, halfHeight }) {
  const top = y - halfHeight;
  return bezier([{ x: x - 7, y: top }, { x: x - 18, y: top - 19 }, { x: x + 18, y: top - 19 }, { x: x + 7, y: top }]);
}

function inLane(route) {
  return route.map((point, i) => {
    const ahead = towards({ x: 0, y: 0 }, difference(route[i + 1] ?? point, route[i - 1] ?? point), LANE);
    return { x: point.x - ahead.y, y: point.y + ahead.x };
  });
}

const difference = (a, b) => ({ x: a.x - b.x, y: a.y - b.y });

// controlPoints makes a loop, an arc beside a row, or a slight bend. Opposite directions stay apart.
function controlPoints(a, b) {
  if (a === b) {
    const spread = a.radius * 0.9;
    const y = a.y + a.side * a.radius * 2.3;
    return [{ x: a.x - spread, y }, { x: a.x + spread, y }];
  }
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  if (inRows() && a.side === b.side) {
    const height = (dx > 0 ? 34 : 62) + Math.abs(dx) / 14;
    const y = a.y + a.side * height;
    return [{ x: a.x + dx / 4, y }, { x: b.x - dx / 4, y }];
  }
  const bend = 16 / Math.hypot(dx, dy);
  return [1 / 3, 2 / 3].map((t) => ({ x: a.x + dx * t + dy * bend, y: a.y + dy * t - dx * bend }));
}

function bezier(controls) {
  return Array.from({ length: POINTS_IN_ARC + 1 }, (_, step) => {
    const t = step / POINTS_IN_ARC;
    const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];
    const mix = (axis) => controls.reduce((sum, point, i) => sum + weights[i] * point[axis], 0);
    return { x: mix("x"), y: mix("y") };
  });
}

// curveUpTo returns the first part of a curve, by length.
function curveUpTo(curve, t) {
  const lengths = curve.slice(1).map((point, i) => distanceBetween(curve[i], point));
  let left = t * lengths.reduce((sum, length) => sum + length);
  let i = 0;
  for (; i < lengths.length - 1 && left > lengths[i]; i++) left -= lengths[i];
  return [...curve.slice(0, i + 1), towards(curve[i], curve[i + 1], left)];
}

const pointOn = (curve, t) => curveUpTo(curve, t).at(-1);

function arrowHead(curve) {
  const tip = curve.at(-1);
  const base = towards(tip, curve.at(-2), inRows() ? 10 : 7);
  const dx = (tip.x - base.x) * 0.45;
  const dy = (tip.y - base.y) * 0.45;
  const corners = [tip, { x: base.x + dy, y: base.y - dx }, { x: base.x - dy, y: base.y + dx }];
  return svgEl("path", { class: "head", d: `${polyline(corners)}Z` });
}

// lostPaths stop short of the peer, at a cross.
function lostPaths(curve) {
  const way = curveUpTo(curve, LOST_AT);
  const end = coordinates(way).at(-1);
  const cross = svgEl("path", { class: "head", d: `M${end}m-6-6l12 12m0-12l-12 12` });
  return [svgEl("path", { d: polyline(way) }), cross];
}

// arrivedPaths have no head if a pull met silence.
function arrivedPaths(curve, arrow) {
  const line = svgEl("path", { d: polyline(curve) });
  return arrow.carries ? [line, arrowHead(curve)] : [line];
}

// curveOf points the way that an arrow's content travels, so that of an answered pull runs from the peer.
function curveOf(arrow) {
  const comesBack = arrow.pull && arrow.lost !== "pull";
  return comesBack ? curveBetween(arrow.to, arrow.from) : curveBetween(arrow.from, arrow.to);
}

const isProminent = (arrow) => stage.labelled || arrow.from === view.chosen || arrow.to === view.chosen;

const isCheating = (arrow) => arrow.undeclared || isForged(arrow.carries);

function arrowNode(arrow) {
  const { lost, pull, carries } = arrow;
  const look = classes({
    arrow: true,
    pull,
    push: !pull,
    silence: !carries && !lost,
    forged: isCheating(arrow),
    alarm: carries === "alarm",
    lost,
    dim: !isProminent(arrow),
  });
  const curve = curveOf(arrow);
  return svgEl("g", { class: look }, lost ? lostPaths(curve) : arrivedPaths(curve, arrow));
}

function labelText({ carries, lost }) {
  if (currentStep().stage === "Voting") {
    const vote = carries.length > MAX_DIGITS_IN_LABEL ? "vote" : `vote ${carries}`;
    return lost ? `${vote} lost` : vote;
  }
  if (lost) return `${lost} lost`;
  if (carries === "list" && view.trace.sealed) return "sealed list";
  return carries ?? "silence";
}

// freeSpot slides a label along its arrow until it is clear of the spots that are taken. On a graph
// it must be clear of the cards too, and it is left out if it cannot be: the list of messages has it.
function freeSpot(arrow, text, taken) {
  const curve = curveOf(arrow);
  const halfWidth = text.length * 4 + 3;
  const stops = arrow.lost ? LOST_LABEL_STOPS : LABEL_STOPS;
  const spots = stops.map((t) => pointOn(curve, t))
    .map(({ x, y }) => ({ x, y: y + labelShift(arrow), halfWidth, halfHeight: LABEL_HEIGHT / 2 }));
  const areApart = (a, b) =>
    Math.abs(a.x - b.x) > a.halfWidth + b.halfWidth || Math.abs(a.y - b.y) > a.halfHeight + b.halfHeight;
  const free = spots.find((spot) => taken.every((other) => areApart(spot, other)));
  return inGraph() ? free : free ?? spots[0];
}

// labelShift moves a label off a loop, or off the short line of a lost message.
function labelShift(arrow) {
  if (arrow.from === arrow.to) return (centreOf(arrow.from).side ?? ABOVE) * 9;
  return arrow.lost ? -11 : 0;
}

function labelNodes(arrows) {
  const taken = inGraph() ? [...stage.centres] : [];
  const nodes = [];
  for (const arrow of arrows) {
    const text = labelText(arrow);
    const spot = freeSpot(arrow, text, taken);
    if (!spot) continue;
    taken.push(spot);
    const look = classes({ forged: isCheating(arrow), alarm: arrow.carries === "alarm", lost: arrow.lost });
    nodes.push(svgEl("text", { x: spot.x, y: spot.y, class: look }, text));
  }
  return nodes;
}

function drawArrows() {
  drawEdges();
  const all = currentStep().arrows ?? [];
  const shown = byId("all-arrows").checked ? all : all.filter(isProminent);
  const labels = stage.labelled ? labelNodes(shown) : [];
  byId("arrows").replaceChildren(...shown.map(arrowNode), ...labels);
}

const edgeCount = () => view.trace.agents.reduce((sum, { neighbors = [] }) => sum + neighbors.length, 0) / 2;

// edgesOf returns an agent's edges, each as a pair of labels.
const edgesOf = (label) => (agentOf(label).neighbors ?? []).map((neighbor) => [label, neighbor]);

// drawEdges draws the chosen agent's last, so that they lie on top.
function drawEdges() {
  const all = edgeCount() <= MAX_EDGES ? view.trace.agents.flatMap((_, i) => edgesOf(i + 1)) : [];
  const far = all.filter(([from, to]) => from < to && from !== view.chosen && to !== view.chosen);
  const path = (look) => ([from, to]) =>
    svgEl("path", { class: look, "data-edge": `${from}-${to}`, d: polyline(routeBetween(from, to)) });
  byId("edges").replaceChildren(...far.map(path("edge")), ...edgesOf(view.chosen).map(path("edge near")));
}
