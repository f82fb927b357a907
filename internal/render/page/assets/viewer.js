
// The controls, and the start. openTrace picks a trace, and show draws one of its steps.

const traces = JSON.parse(byId("data").textContent);

// With more agents, only the chosen one's arrows are drawn at first.
const MAX_AGENTS_WITH_ALL_ARROWS = 40;

// A trace has no steps if its story cannot be told. Its caveat then says why.
const isTold = () => Boolean(view.trace.steps);

const stageNames = () => [...new Set(view.trace.steps.map((step) => step.stage))];

function showMoment(moment) {
  show(moment.step, moment.agent);
  scrollToChosen();
}

const keyMoment = () => view.trace.moments.find((moment) => moment.key);

const showKeyMoment = () => showMoment(keyMoment());

const showStage = (name) => show(view.trace.steps.findIndex((step) => step.stage === name));

const currentMoments = () => view.trace.moments.filter((moment) => moment.step === view.at);

function openTrace(index) {
  pause();
  view.trace = traces[index];
  if (byId("choices")) markChoice(index);
  drawSummary();
  showAll(".if-told", isTold());
  if (!isTold()) return;
  setUpControls();
  layOutStage();
  showMoment({ step: view.trace.start, agent: keyMoment().agent });
}

// markChoice also brings it into sight, as the choices scroll sideways on a phone.
function markChoice(index) {
  const choices = byId("choices");
  markCurrent(choices, (i) => i === index);
  choices.scrollLeft = choices.children[index].offsetLeft - choices.firstChild.offsetLeft;
}

function drawSummary() {
  const trace = view.trace;
  for (const field of ["headline", "setting", "caveat", "conclusion", "command"]) {
    byId(field).textContent = trace[field];
  }
  byId("caveat").hidden = !trace.caveat;
  byId("command").parentNode.hidden = !trace.command;
  byId("violated").className = `badge ${trace.tone}`;
  byId("violated").textContent = trace.badge;
  for (const option of ["sealed", "lossy", "resent", "alarm", "crashing", "graph"]) {
    showAll(`.if-${option}`, trace[option]);
  }
}

function setUpControls() {
  const { moments, steps, agents } = view.trace;
  const stageButtons = stageNames().map((name) => button({}, () => showStage(name), name));
  byId("moments").replaceChildren(...moments.map(momentItem));
  byId("stages").replaceChildren(...stageButtons);
  byId("slider").max = steps.length - 1;
  byId("all-arrows").checked = agents.length <= MAX_AGENTS_WITH_ALL_ARROWS;
}

function momentItem(moment) {
  const text = el("span", {}, moment.text);
  const onClick = () => {
    showMoment(moment);
    // On a narrow screen the stage is above the moments, perhaps out of sight.
    if (byId("caption").getBoundingClientRect().top < 0) byId("caption").scrollIntoView();
  };
  return el("li", {}, button({ class: classes({ key: moment.key }) }, onClick, text));
}

// show moves to the step with index at, or to the nearest that there is, and stays there.
function show(at, chosen = view.chosen) {
  if (!isTold()) return;
  pause();
  drawStep(at, chosen);
}

function drawStep(at, chosen) {
  view.at = Math.max(0, Math.min(view.trace.steps.length - 1, at));
  view.chosen = chosen;
  drawCaption();
  drawControls();
  drawAgents();
  drawArrows();
  drawEvents();
  drawInspector();
}

function drawCaption() {
  const step = currentStep();
  byId("step-title").textContent = step.round ? `${step.title} of ${view.trace.q}` : step.title;
  byId("step-count").textContent = `step ${view.at + 1} of ${view.trace.steps.length}`;
  byId("purpose").textContent = `${step.purpose}.`;
  byId("callouts").replaceChildren(...currentMoments().map((moment) => el("p", {}, moment.text)));
}

function drawControls() {
  const step = currentStep();
  const names = stageNames();
  byId("back").disabled = view.at === 0;
  byId("next").disabled = isLastStep();
  byId("slider").value = view.at;
  byId("slider").setAttribute("aria-valuetext", step.title);
  markCurrent(byId("stages"), (i) => names[i] === step.stage);
  markCurrent(byId("moments"), (i) => view.trace.moments[i].step === view.at);
}

function drawEvents() {
  const { deviations = [], arrows = [] } = currentStep();
  const hasCallout = currentMoments().length > 0;
  byId("events").replaceChildren(
    ...foldedList("The coalition's deviations", deviations, !hasCallout),
    ...foldedList("Pushes and pulls", arrows.map((arrow) => arrow.text), stage.labelled),
  );
}

// foldedList returns one node, or none if there are no lines.
function foldedList(title, lines, isOpen) {
  if (lines.length === 0) return [];
  const summary = el("summary", {}, `${title} (${lines.length})`);
  const list = el("ul", {}, lines.map((line) => el("li", {}, line)));
  const details = el("details", {}, summary, list);
  details.open = isOpen;
  return [details];
}

function onKeyDown(event) {
  const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const hasModifier = event.altKey || event.ctrlKey || event.metaKey;
  const scrollsSideways = event.target.matches?.(".scroll") && event.target.scrollWidth > event.target.clientWidth;
  if (!move || hasModifier || scrollsSideways) return;
  event.preventDefault();
  show(view.at + move);
}

function onResize() {
  if (!isTold() || byId("window").offsetWidth === stage.width) return;
  layOutStage();
  drawStep(view.at, view.chosen);
  scrollToChosen();
}

function start() {
  byId("back").addEventListener("click", () => show(view.at - 1));
  byId("next").addEventListener("click", () => show(view.at + 1));
  byId("play").addEventListener("click", togglePlay);
  byId("key").addEventListener("click", showKeyMoment);
  byId("slider").addEventListener("input", (event) => show(Number(event.target.value)));
  byId("all-arrows").addEventListener("change", drawArrows);
  document.addEventListener("keydown", onKeyDown);

  // Only the page of a result has a choice of traces, and links to them. The links count from 1.
  byId("choices")?.append(...traces.map((trace, i) => button({}, () => openTrace(i), trace.name)));
  for (const link of document.querySelectorAll("[data-trace]")) {
    link.addEventListener("click", () => openTrace(link.dataset.trace - 1));
  }

  openTrace(0);
  new ResizeObserver(() => requestAnimationFrame(onResize)).observe(byId("window"));
}

start();
