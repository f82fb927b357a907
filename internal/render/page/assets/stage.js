
// The stage draws the agents and the arrows of the current step. A few agents
// stand in rows, with their certificates in full, or on a circle if there is a
// graph to draw; more fill a grid.

const stage = { inRows: true, labelled: true, width: 0, buttons: [], centres: [] };

function choose(label) {
  show(view.at, label);
  // On a narrow screen the inspector is below the stage, perhaps out of sight.
  if (byId("inspector").offsetLeft < stage.width) byId("inspector").firstChild.scrollIntoView({ block: "nearest" });
}

function layOutStage() {
  const agents = view.trace.agents;
  const n = agents.length;
  stage.width = byId("stage").clientWidth;
  const side = Math.min(stage.width, 300 + 12 * n);
  const onCircle = view.trace.graph && 44 * n <= Math.PI * (side - 80);
  stage.inRows = !view.trace.graph && n <= 2 * Math.floor(stage.width / 100);
  stage.labelled = stage.inRows || (onCircle && n <= 8);
  stage.buttons = agents.map((agent, i) => button({ class: "agent", "data-agent": i + 1 }, () => choose(i + 1),
    el("i", { class: `shape ${agent.role}` }, i + 1),
    stage.inRows && el("span", { class: "who" }, agent.role),
    el("span", { class: "chip" }), el("span", { class: "fate" })));
  const half = n <= 3 ? n : Math.ceil(n / 2);
  const rows = [stage.buttons.slice(0, half), stage.buttons.slice(half)].filter((row) => row.length > 0);
  byId("stage").className = stage.inRows ? "rows" : onCircle ? "circle" : "grid";
  if (onCircle) placeOnCircle(side);
  byId("stage").style.setProperty("--cell", `${n > 999 ? 38 : n > 60 ? 32 : 56}px`);
  byId("agents").replaceChildren(...(stage.inRows ? rows.map((row) => el("div", { class: "row" }, row)) : stage.buttons));
  byId("filter").hidden = stage.labelled;
  const origin = byId("stage").getBoundingClientRect();
  stage.centres = stage.buttons.map((node, i) => {
    const box = node.firstChild.getBoundingClientRect();
    // Loops and arcs go on the free side of a row: -1 is above it, and 1 below.
    const side = stage.inRows && rows.length === 2 && i < half ? 1 : -1;
    return { x: box.x + box.width / 2 - origin.x, y: box.y + box.height / 2 - origin.y, radius: box.width / 2 + 4, side };
  });
}

// placeOnCircle puts the centre of a star in the middle.
function placeOnCircle(side) {
  const agents = view.trace.agents;
  const hubs = agents.filter((agent) => agent.neighbors?.length === agents.length - 1);
  const rim = agents.filter((agent) => agent !== hubs[0] || hubs.length > 1 || agents.length < 4);
  byId("stage").style.setProperty("--side", `${side}px`);
  stage.buttons.forEach((node, i) => {
    const place = rim.indexOf(agents[i]);
    const [radius, angle] = [place < 0 ? 0 : side / 2 - 44, (2 * Math.PI * place) / rim.length];
    node.style.left = `${stage.width / 2 + radius * Math.sin(angle)}px`;
    node.style.top = `${side / 2 + 6 - radius * Math.cos(angle)}px`;
  });
}

// drawEdges keeps to the chosen agent's if all would be a blur.
function drawEdges() {
  const edges = view.trace.agents.flatMap((agent, i) => (agent.neighbors ?? []).filter((v) => v > i + 1).map((v) => [i + 1, v]));
  const shown = edges.length <= 300 ? edges : edges.filter((edge) => edge.includes(view.chosen));
  byId("edges").replaceChildren(...shown.map((edge) => svgEl("path", {
    class: classes({ edge: true, near: edge.includes(view.chosen) }), d: `M${pathOf(edge.map((label) => stage.centres[label - 1])).join("L")}`,
  })));
}

function chipLines(agent, name) {
  const c = view.trace.certificates[name];
  if (!stage.inRows) return [name];
  if (!c) return agent.color ? [`backs colour ${agent.color}`] : [];
  return [isForged(name) ? `${name}: forged` : `holds ${name}`, `k = ${c.k}`, `colour ${c.color}`];
}

function drawAgents() {
  const { agents, certificates, steps } = view.trace;
  const step = currentStep();
  const failed = new Set(step.failed);
  stage.buttons.forEach((node, i) => {
    const name = step.held?.[i];
    const c = certificates[name];
    const [chip, fate] = [...node.children].slice(-2);
    const decided = view.at === steps.length - 1 && agents[i].decided;
    const outcome = failed.has(i + 1) ? "✕ failed" : decided ? `✓ decides ${decided}` : "";
    chip.className = classes({ chip: true, empty: !c, forged: isForged(name), tainted: c?.flaws && !c.made, lowest: c?.lowest });
    chip.replaceChildren(...chipLines(agents[i], name).map((line) => el("span", {}, line)));
    fate.className = classes({ fate: true, failed: failed.has(i + 1) });
    fate.textContent = stage.inRows ? outcome : outcome.slice(0, 1);
    node.title = [`Agent ${i + 1}`, agents[i].role, c && `holds ${name} (k = ${c.k}, colour ${c.color})`, outcome].filter(Boolean).join(", ");
    node.setAttribute("aria-pressed", i + 1 === view.chosen);
  });
}

function towards(from, to, distance) {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  return { x: from.x + ((to.x - from.x) * distance) / length, y: from.y + ((to.y - from.y) * distance) / length };
}

// curve returns the four points of a cubic Bézier between two agents. Opposite directions bend apart.
function curve(a, b) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  let controls;
  if (a === b) {
    controls = [-1, 1].map((lean) => ({ x: a.x + lean * a.radius * 0.9, y: a.y + a.side * a.radius * 2.3 }));
  } else if (stage.inRows && a.side === b.side) {
    const y = a.y + a.side * ((dx > 0 ? 34 : 62) + Math.abs(dx) / 14);
    controls = [{ x: a.x + dx / 4, y }, { x: b.x - dx / 4, y }];
  } else {
    const bend = 16 / Math.hypot(dx, dy);
    controls = [1 / 3, 2 / 3].map((t) => ({ x: a.x + dx * t + dy * bend, y: a.y + dy * t - dx * bend }));
  }
  return [towards(a, controls[0], a.radius), ...controls, towards(b, controls[1], b.radius)];
}

function along(points, t) {
  const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];
  const mix = (axis) => points.reduce((sum, p, i) => sum + weights[i] * p[axis], 0);
  return { x: mix("x"), y: mix("y") };
}

const pathOf = (points) => points.map((p) => `${p.x.toFixed(1)},${p.y.toFixed(1)}`);

function arrowHead(from, tip) {
  const base = towards(tip, from, stage.inRows ? 10 : 7);
  const [dx, dy] = [(tip.x - base.x) * 0.45, (tip.y - base.y) * 0.45];
  return svgEl("path", { class: "head", d: `M${pathOf([tip, { x: base.x + dy, y: base.y - dx }, { x: base.x - dy, y: base.y + dx }]).join(" ")}Z` });
}

// placeLabel slides a label along its arrow until it is clear of those already placed.
function placeLabel(points, text, placed, stops) {
  const spots = stops.map((t) => ({ ...along(points, t), half: text.length * 4 + 3 }));
  const isClear = (spot) => placed.every((p) => Math.abs(p.x - spot.x) > p.half + spot.half || Math.abs(p.y - spot.y) > 15);
  placed.push(spots.find(isClear) ?? spots[0]);
  return placed.at(-1);
}

// lostPaths stop short of the peer, at a cross.
function lostPaths(points) {
  const way = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7].map((t) => along(points, t));
  const [end] = pathOf(way.slice(-1));
  return [svgEl("path", { d: `M${pathOf(way).join("L")}` }), svgEl("path", { class: "head", d: `M${end}m-6-6l12 12m0-12l-12 12` })];
}

function labelOf({ carries, lost }, step) {
  if (step.stage === "Voting") return [carries.length > 6 ? "vote" : `vote ${carries}`, lost && "lost"].filter(Boolean).join(" ");
  if (lost) return `${lost} lost`;
  return carries === "list" && view.trace.sealed ? "sealed list" : carries ?? "silence";
}

function drawArrows() {
  const step = currentStep();
  drawEdges();
  const [lines, labels, placed] = [[], [], []];
  for (const arrow of step.arrows ?? []) {
    const prominent = stage.labelled || arrow.from === view.chosen || arrow.to === view.chosen;
    if (!prominent && !byId("all-arrows").checked) continue;
    // An arrow points the way that its content travels, so that of a pull runs from the peer.
    const [a, b] = (arrow.pull && arrow.lost !== "pull" ? [arrow.to, arrow.from] : [arrow.from, arrow.to]).map((label) => stage.centres[label - 1]);
    const points = curve(a, b);
    const [start, ...rest] = pathOf(points);
    const forged = arrow.undeclared || isForged(arrow.carries);
    const { lost, pull, carries } = arrow;
    lines.push(svgEl("g", { class: classes({ arrow: true, pull, push: !pull, silence: !carries && !lost, forged, lost, dim: !prominent }) },
      lost ? lostPaths(points) : [svgEl("path", { d: `M${start}C${rest.join(" ")}` }), carries && arrowHead(points[2], points[3])]));
    if (!stage.labelled) continue;
    const text = labelOf(arrow, step);
    const { x, y } = placeLabel(points, text, placed, lost ? [0.3, 0.2] : [0.5, 0.35, 0.65, 0.22, 0.78]);
    labels.push(svgEl("text", { x, y: y + (a === b ? a.side * 9 : lost ? -11 : 0), class: classes({ forged, lost }) }, text));
  }
  byId("arrows").replaceChildren(...lines, ...labels);
}
