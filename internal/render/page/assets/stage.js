
// The stage draws the agents of the current step. A few agents stand in rows,
// with their certificates in full, and more fill a grid. Those of a graph are
// cards, which stand where drawing.go has put them. Lengths are in pixels.

const stage = {
  layout: "rows", // or "graph" or "grid"
  labelled: true, // there is room to label every arrow
  width: 0,
  buttons: [], // by label, from 1
  centres: [], // likewise: x, y, radius, the side on which arcs go, and half the size of a card
};

const WIDTH_IN_ROW = 100; // of one agent
const MAX_AGENTS_IN_ONE_ROW = 3;
const MAX_LABELLED_IN_GRAPH = 8;
const ONE_LINE_CARD = 50; // a taller one has two lines for a name
const ABOVE = -1;
const BELOW = 1;

const inRows = () => stage.layout === "rows";

const inGraph = () => stage.layout === "graph";

const centreOf = (label) => stage.centres[label - 1];

function pickLayout(n) {
  if (view.trace.graph) return "graph";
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
  stage.width = byId("window").offsetWidth;
  stage.layout = pickLayout(n);
  stage.labelled = inRows() || (inGraph() && n <= MAX_LABELLED_IN_GRAPH);
  stage.buttons = view.trace.agents.map((agent, i) => agentButton(agent, i + 1));

  byId("stage").className = stage.layout;
  byId("stage").removeAttribute("style");
  byId("stage").style.setProperty("--cell", `${gridCell(n)}px`);
  byId("filter").hidden = stage.labelled;
  byId("agents").replaceChildren(...(inRows() ? rowsOfButtons() : stage.buttons));
  byId("window").className = "";
  if (inGraph()) placeCards();
  else measureCentres();
  byId("pan-note").hidden = !byId("window").className;
  byId("edges-note").hidden = edgeCount() <= MAX_EDGES;
}

function agentButton(agent, label) {
  return button({ class: "agent", "data-agent": label }, () => choose(label),
    el("i", { class: `shape ${agent.role}` }, label),
    inRows() && el("span", { class: "who" }, agent.role),
    el("span", { class: "chip" }),
    agent.name && el("bdi", { class: "name" }, agent.name),
    el("span", { class: "fate" }));
}

function choose(label) {
  drawStep(view.at, label);
  // On a narrow screen the inspector is below the stage, perhaps out of sight.
  // A graph stays in sight, as the click has also picked out edges to follow.
  const inspector = byId("inspector");
  const isBelow = inspector.offsetLeft < byId("window").offsetLeft;
  if (isBelow && !inGraph()) inspector.firstChild.scrollIntoView({ block: "nearest" });
}

function rowsOfButtons() {
  const split = upperRowLength(stage.buttons.length);
  const rows = [stage.buttons.slice(0, split), stage.buttons.slice(split)];
  return rows.filter((row) => row.length > 0).map((row) => el("div", { class: "row" }, row));
}

// placeCards takes the widest drawing that fits. If none does, the stage scrolls within its window.
function placeCards() {
  const drawings = view.trace.drawings;
  const { card, size, centres } = drawings.find((drawing) => drawing.size.X <= stage.width) ?? drawings.at(-1);
  const style = byId("stage").style;
  style.width = `${size.X}px`;
  style.height = `${size.Y}px`;
  style.setProperty("--card-width", `${card.X}px`);
  style.setProperty("--card-height", `${card.Y}px`);
  style.setProperty("--name-lines", card.Y > ONE_LINE_CARD ? 2 : 1);
  byId("window").className = classes({ scroll: size.X > stage.width });
  stage.centres = centres.map(({ X, Y }) => ({ x: X, y: Y, halfWidth: card.X / 2, halfHeight: card.Y / 2 }));
  stage.centres.forEach(({ x, y, halfWidth, halfHeight }, i) => {
    stage.buttons[i].style.left = `${x - halfWidth}px`;
    stage.buttons[i].style.top = `${y - halfHeight}px`;
  });
  resetRoutes();
}

// scrollToChosen moves a stage that is larger than its window, and not the page.
function scrollToChosen() {
  const frame = byId("window");
  const { x, y } = centreOf(view.chosen);
  frame.scrollTo(x - frame.clientWidth / 2, y - frame.clientHeight / 2);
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
  const known = agent.name && isolated(agent.name);
  node.title = [`Agent ${label}`, known, agent.role, holds, outcome].filter(Boolean).join(", ");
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
  if (!held) return agent.color ? ["backs", `colour ${agent.color}`] : [];
  const title = isForged(name) ? `${name}: forged` : `holds ${name}`;
  return [title, `k = ${held.k}`, `colour ${held.color}`];
}
