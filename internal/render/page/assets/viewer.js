
// The controls, and the start.

const traces = JSON.parse(byId("data").textContent);

const stageNames = () => [...new Set(view.trace.steps.map((step) => step.stage))];

const showMoment = (moment) => show(moment.step, moment.agent);

const showKeyMoment = () => showMoment(view.trace.moments.find((moment) => moment.key));

function openTrace(index) {
  const trace = (view.trace = traces[index]);
  for (const field of ["headline", "setting", "caveat", "moral", "command"]) byId(field).textContent = trace[field];
  byId("caveat").hidden = !trace.caveat;
  byId("command").parentNode.hidden = !trace.command;
  byId("violated").className = `badge ${trace.tone}`;
  byId("violated").textContent = trace.badge;
  for (const option of ["sealed", "lossy", "graph"]) {
    for (const node of document.querySelectorAll(`.if-${option}`)) node.hidden = !trace[option];
  }
  byId("moments").replaceChildren(...trace.moments.map((moment) =>
    el("li", {}, button({ class: classes({ key: moment.key }) }, () => showMoment(moment), el("span", {}, moment.text)))));
  byId("stages").replaceChildren(...stageNames().map((name) =>
    button({}, () => show(trace.steps.findIndex((step) => step.stage === name)), name)));
  byId("slider").max = trace.steps.length - 1;
  byId("all-arrows").checked = trace.agents.length <= 40;
  if (byId("choices")) markCurrent(byId("choices"), (i) => i === index);
  layOutStage();
  showKeyMoment();
}

function drawEvents() {
  const step = currentStep();
  const part = (title, lines, open) => lines.length > 0 &&
    el("details", open ? { open: "" } : {}, el("summary", {}, `${title} (${lines.length})`), el("ul", {}, lines.map((line) => el("li", {}, line))));
  const arrows = step.arrows ?? [];
  byId("events").replaceChildren(...[
    part("The coalition's deviations", step.deviations ?? [], !view.trace.moments.some((moment) => moment.step === view.at)),
    part("Pushes and pulls", arrows.map((arrow) => arrow.text), stage.labelled),
  ].filter(Boolean));
}

function show(at, chosen = view.chosen) {
  const { steps, moments } = view.trace;
  Object.assign(view, { at: Math.max(0, Math.min(steps.length - 1, at)), chosen });
  const step = currentStep();
  const names = stageNames();
  byId("step-title").textContent = step.round ? `${step.title} of ${view.trace.q}` : step.title;
  byId("step-count").textContent = `step ${view.at + 1} of ${steps.length}`;
  byId("purpose").textContent = `${step.purpose}.`;
  byId("callouts").replaceChildren(...moments.filter((moment) => moment.step === view.at).map((moment) => el("p", {}, moment.text)));
  byId("back").disabled = view.at === 0;
  byId("next").disabled = view.at === steps.length - 1;
  byId("slider").value = view.at;
  byId("slider").setAttribute("aria-valuetext", step.title);
  markCurrent(byId("stages"), (i) => names[i] === step.stage);
  markCurrent(byId("moments"), (i) => moments[i].step === view.at);
  drawAgents();
  drawArrows();
  drawEvents();
  drawInspector();
}

byId("back").addEventListener("click", () => show(view.at - 1));
byId("next").addEventListener("click", () => show(view.at + 1));
byId("key").addEventListener("click", showKeyMoment);
byId("slider").addEventListener("input", (event) => show(Number(event.target.value)));
byId("all-arrows").addEventListener("change", drawArrows);
byId("choices")?.append(...traces.map((trace, i) => button({}, () => openTrace(i), trace.name)));
for (const link of document.querySelectorAll("[data-trace]")) {
  link.addEventListener("click", () => openTrace(link.dataset.trace - 1));
}

document.addEventListener("keydown", (event) => {
  const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const scrollsSideways = event.target.matches?.(".scroll") && event.target.scrollWidth > event.target.clientWidth;
  if (!move || event.altKey || event.ctrlKey || event.metaKey || scrollsSideways) return;
  event.preventDefault();
  show(view.at + move);
});

openTrace(0);

new ResizeObserver(() => requestAnimationFrame(() => {
  if (byId("stage").clientWidth === stage.width) return;
  layOutStage();
  show(view.at);
})).observe(byId("stage"));
