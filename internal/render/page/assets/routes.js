
// Routes lead the edges of a graph around the cards of other agents. The cards stand
// far enough apart that there is always a way between them: see layout.Gap.

// How wide a berth an edge gives a card. Edges take turns, so that those on the same detour stay apart.
const BERTHS = [6, 9, 12];
const SQUARE = 64; // the side of the squares by which cards are looked up
const GREED = 1.3; // above 1, a route is found sooner and may be a little longer than the shortest

const routes = {
  known: new Map(), // by pair of labels
  cardsNear: new Map(), // by square
};

const distanceBetween = (a, b) => Math.hypot(b.x - a.x, b.y - a.y);

const between = (a, b, t) => ({ x: a.x + (b.x - a.x) * t, y: a.y + (b.y - a.y) * t });

const squareOf = (x, y) => Math.floor(x / SQUARE) * 65536 + Math.floor(y / SQUARE);

// resetRoutes notes each card in every square from which it is less than a square away.
function resetRoutes() {
  routes.known.clear();
  routes.cardsNear.clear();
  for (const card of stage.centres) {
    const reachX = card.halfWidth + SQUARE;
    const reachY = card.halfHeight + SQUARE;
    for (let x = card.x - reachX; x < card.x + reachX + SQUARE; x += SQUARE) {
      for (let y = card.y - reachY; y < card.y + reachY + SQUARE; y += SQUARE) {
        const square = squareOf(x, y);
        routes.cardsNear.set(square, [...(routes.cardsNear.get(square) ?? []), card]);
      }
    }
  }
}

// comesNear reports whether the segment from a to b comes within a berth of a card.
function comesNear(a, b, card, berth) {
  const halfWidth = card.halfWidth + berth;
  const halfHeight = card.halfHeight + berth;
  if (Math.max(a.x, b.x) <= card.x - halfWidth || Math.min(a.x, b.x) >= card.x + halfWidth) return false;
  if (Math.max(a.y, b.y) <= card.y - halfHeight || Math.min(a.y, b.y) >= card.y + halfHeight) return false;
  const dx = b.x - a.x;
  const dy = b.y - a.y;
  return Math.abs(dx * (card.y - a.y) - dy * (card.x - a.x)) < halfWidth * Math.abs(dy) + halfHeight * Math.abs(dx);
}

// cardInTheWay returns one of the first, from a, for which a test holds.
function cardInTheWay(a, b, isInTheWay) {
  const stops = Math.ceil(distanceBetween(a, b) / SQUARE) || 1;
  for (let i = 0; i <= stops; i++) {
    const { x, y } = between(a, b, i / stops);
    const card = routes.cardsNear.get(squareOf(x, y))?.find(isInTheWay);
    if (card) return card;
  }
  return undefined;
}

function cornersOf(card, berth) {
  const reach = berth + 0.5;
  return [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([right, down]) => ({
    x: card.x + right * (card.halfWidth + reach),
    y: card.y + down * (card.halfHeight + reach),
  }));
}

// nextStops returns the goal if it can be seen from a point, and otherwise the
// corners in sight of the cards that hide it, or that hide those corners.
function nextStops(from, { start, goal, berth, corners }) {
  const targets = new Set([goal]);
  const stops = [];
  for (const target of targets) {
    const hides = (card) => card !== start && card !== goal && comesNear(from, target, card, berth);
    const card = cardInTheWay(from, target, hides);
    if (!card) {
      stops.push(target);
      continue;
    }
    if (!corners.has(card)) corners.set(card, cornersOf(card, berth));
    for (const corner of corners.get(card)) targets.add(corner);
  }
  return stops;
}

// findRoute is an A* search from the centre of one card to that of another.
function findRoute(start, goal, berth) {
  const search = { start, goal, berth, corners: new Map() };
  const settled = new Set();
  const queue = [{ way: [start], length: 0, estimate: 0 }];
  for (;;) {
    const { way, length } = queue.sort((a, b) => b.estimate - a.estimate).pop();
    const here = way.at(-1);
    if (here === goal) return way;
    if (settled.has(here)) continue;
    settled.add(here);
    for (const stop of nextStops(here, search)) {
      const soFar = length + distanceBetween(here, stop);
      queue.push({ way: [...way, stop], length: soFar, estimate: soFar + GREED * distanceBetween(stop, goal) });
    }
  }
}

// rimOf returns where a line from the centre of a card to a point leaves the card.
function rimOf(card, point) {
  const share = Math.min(card.halfWidth / Math.abs(point.x - card.x), card.halfHeight / Math.abs(point.y - card.y));
  return between(card, point, share);
}

// rounded turns each corner of a way into a short bend, so that it does not look like a junction.
function rounded(way) {
  const RADIUS = 12;
  return way.flatMap((corner, i) => {
    if (i === 0 || i === way.length - 1) return [corner];
    const [before, after] = [way[i - 1], way[i + 1]].map((point) =>
      towards(corner, point, Math.min(RADIUS, distanceBetween(corner, point) / 2.5)));
    return [0, 0.25, 0.5, 0.75, 1].map((t) => between(between(before, corner, t), between(corner, after, t), t));
  });
}

// routeBetween returns the points of an edge, from the rim of one agent's card to that of another.
function routeBetween(from, to) {
  if (from > to) return [...routeBetween(to, from)].reverse();
  const key = `${from}-${to}`;
  if (!routes.known.has(key)) {
    const way = findRoute(centreOf(from), centreOf(to), BERTHS[(from + to) % BERTHS.length]);
    const ends = [rimOf(way[0], way[1]), rimOf(way.at(-1), way.at(-2))];
    routes.known.set(key, rounded([ends[0], ...way.slice(1, -1), ends[1]]));
  }
  return routes.known.get(key);
}
