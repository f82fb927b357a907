
// The stage draws the agents of the current step. A few agents stand in rows,
// with their certificates in full, or on a circle if there is a graph to draw.
// More fill a grid. Lengths are in pixels.

const stage = {
  layout: "rows", // or "circle" or "grid"
  labelled: true, // there is room to label every arrow
  width: 0,
  buttons: [], // by label, from 1
  centres: [], // likewise: x, y, radius, and the side on which arcs go
};

const WIDTH_IN_ROW = 100; // of one agent
const WIDTH_ON_CIRCLE = 44;
const MAX_AGENTS_IN_ONE_ROW = 3;
const MAX_LABELLED_ON_CIRCLE = 8;
const ABOVE = -1;
const BELOW = 1;

const inRows = () => stage.layout === "rows";

const centreOf = (label) => stage.centres[label - 1];

// circleBox is the side of the square that holds the circle.
const circleBox = (n) => Math.min(stage.width, 300 + 12 * n);

function pickLayout(n) {
  if (view.trace.graph) {
    const circumference = Math.PI * (circleBox(n) - 80);
    return WIDTH_ON_CIRCLE * n <= circumference ? "circle" : "grid";
  }
  const fitInRow = Math.floor(stage.width / WIDTH_IN_ROW);
  return n <= 2 * fitInRow ? "rows" : "grid";
}

// gridCell leaves room for the digits of a label.
function gridCell(n) {
  if (n > 999) return 38;
  if (n > 60) return 32;
  return 56;
}

// upperRowLength is 0 if the agents stand in one row.
const upperRowLength = (n) => (n <= MAX_AGENTS_IN_ONE_ROW ? 0 : Math.ceil(n / 2));

function layOutStage() {
  const n = view.trace.agents.length;
  stage.width = byId("stage").clientWidth;
  stage.layout = pickLayout(n);
  stage.labelled = inRows() || (stage.layout === "circle" && n <= MAX_LABELLED_ON_CIRCLE);
  stage.buttons = view.trace.agents.map((agent, i) => agentButton(agent, i + 1));

  byId("stage").className = stage.layout;
  byId("stage").style.setProperty("--cell", `${gridCell(n)}px`);
  byId("filter").hidden = stage.labelled;
  byId("agents").replaceChildren(...(inRows() ? rowsOfButtons() : stage.buttons));
  if (stage.layout === "circle") placeOnCircle();
  measureCentres();
}

function agentButton(agent, label) {
  return button({ class: "agent", "data-agent": label }, () => choose(label),
    el("i", { class: `shape ${agent.role}` }, label),
    inRows() && el("span", { class: "who" }, agent.role),
    el("span", { class: "chip" }),
    el("span", { class: "fate" }));
}

function choose(label) {
  show(view.at, label);
  // On a narrow screen the inspector is below the stage, perhaps out of sight.
  const inspector = byId("inspector");
  if (inspector.offsetLeft < stage.width) inspector.firstChild.scrollIntoView({ block: "nearest" });
}

function rowsOfButtons() {
  const split = upperRowLength(stage.buttons.length);
  const rows = [stage.buttons.slice(0, split), stage.buttons.slice(split)];
  return rows.filter((row) => row.length > 0).map((row) => el("div", { class: "row" }, row));
}

// hubOfStar returns the one agent that is next to all others, if there is one and enough others to ring it.
function hubOfStar() {
  const agents = view.trace.agents;
  const hubs = agents.filter((agent) => agent.neighbors?.length === agents.length - 1);
  return hubs.length === 1 && agents.length >= 4 ? hubs[0] : undefined;
}

function placeOnCircle() {
  const agents = view.trace.agents;
  const box = circleBox(agents.length);
  const hub = hubOfStar();
  const rim = agents.filter((agent) => agent !== hub);
  byId("stage").style.setProperty("--side", `${box}px`);
  agents.forEach((agent, i) => {
    const radius = agent === hub ? 0 : box / 2 - WIDTH_ON_CIRCLE;
    const angle = (2 * Math.PI * rim.indexOf(agent)) / rim.length;
    stage.buttons[i].style.left = `${stage.width / 2 + radius * Math.sin(angle)}px`;
    stage.buttons[i].style.top = `${box / 2 + 6 - radius * Math.cos(angle)}px`;
  });
}

// measureCentres notes where the browser has put each agent, for the arrows.
function measureCentres() {
  const origin = byId("stage").getBoundingClientRect();
  stage.centres = stage.buttons.map((node, i) => {
    const shape = node.firstChild.getBoundingClientRect();
    const isInUpperRow = inRows() && i < upperRowLength(stage.buttons.length);
    return {
      x: shape.x + shape.width / 2 - origin.x,
      y: shape.y + shape.height / 2 - origin.y,
      radius: shape.width / 2 + 4,
      side: isInUpperRow ? BELOW : ABOVE, // the one that is free of cards
    };
  });
}

function drawAgents() {
  const failed = new Set(currentStep().failed);
  stage.buttons.forEach((node, i) => drawAgent(node, i + 1, failed.has(i + 1)));
}

function drawAgent(node, label, hasFailed) {
  const agent = agentOf(label);
  const name = currentStep().held?.[label - 1];
  const held = certificateOf(name);
  const crashed = isDown(label);
  const outcome = crashed ? "† crashed" : outcomeOf(agent, hasFailed);
  node.classList.toggle("crashed", crashed);

  const chip = node.querySelector(".chip");
  const tainted = held?.flaws && !held.made;
  chip.className = classes({ chip: true, empty: !held, forged: isForged(name), tainted, lowest: held?.lowest });
  chip.replaceChildren(...chipLines(agent, name).map((line) => el("span", {}, line)));

  const fate = node.querySelector(".fate");
  fate.className = classes({ fate: true, failed: hasFailed });
  fate.textContent = inRows() ? outcome : outcome.slice(0, 1);

  const holds = held && `holds ${name} (k = ${held.k}, colour ${held.color})`;
  node.title = [`Agent ${label}`, agent.role, holds, outcome].filter(Boolean).join(", ");
  node.setAttribute("aria-pressed", label === view.chosen);
}

// outcomeOf starts with a sign, which stands for it where there is little room.
function outcomeOf(agent, hasFailed) {
  if (hasFailed) return "✕ failed";
  if (isLastStep() && agent.decided) return `✓ decides ${agent.decided}`;
  return "";
}

function chipLines(agent, name) {
  if (!inRows()) return [name];
  const held = certificateOf(name);
  if (!held) return agent.color ? [`backs colour ${agent.color}`] : [];
  const title = isForged(name) ? `${name}: forged` : `holds ${name}`;
  return [title, `k = ${held.k}`, `colour ${held.color}`];
}
