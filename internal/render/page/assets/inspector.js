
// The inspector shows what the chosen agent knows when the current step ends.

const cell = (text, differs) => el("td", { class: classes({ differs }) }, text);

const tableRow = (...cells) => el("tr", {}, cells.filter((c) => c !== undefined).map((c) => (c instanceof Node ? c : cell(c))));

function table(head, rows, foot) {
  return el("div", { class: classes({ scroll: true, short: !foot }), tabindex: 0 }, el("table", {},
    el("thead", {}, el("tr", {}, head.filter(Boolean).map((title) => el("th", {}, title)))),
    el("tbody", {}, rows),
    foot && el("tfoot", {}, foot)));
}

const remark = (text) => el("p", { class: "muted" }, text);

const ballotText = (ballot) => `${ballot.value} for agent ${ballot.to}`;

// arrowsSoFar returns the pushes or pulls of a phase that pass a test, each with its round.
function arrowsSoFar(stage, test) {
  return view.trace.steps.slice(0, view.at + 1).filter((step) => step.stage === stage)
    .flatMap((step) => (step.arrows ?? []).filter(test).map((arrow) => ({ ...arrow, round: step.round })));
}

// certificatePart sets a certificate's votes beside the declared ones, and those of the real one.
function certificatePart(name, title) {
  const c = view.trace.certificates[name];
  const real = view.trace.certificates[c.real];
  const differs = (line) => line.counted !== line.declared;
  // In a long list, the votes that matter must not be out of sight.
  const lines = c.votes?.length > 8 ? c.votes.toSorted((a, b) => differs(b) - differs(a)) : c.votes ?? [];
  const rows = lines.map((line) => tableRow(
    `agent ${line.voter}, round ${line.round}`, line.declared ?? "none", real && (line.real ?? "never got"),
    cell(line.counted ?? (differs(line) ? "left out" : "none"), differs(line))));
  const foot = [
    tableRow(view.trace.tally, c.declared, real?.k, cell(c.k, c.k !== c.declared)),
    tableRow("in the name of", "", real && `agent ${real.owner}`, `agent ${c.owner}`),
    tableRow("colour", "", real?.color, cell(c.color, real && real.color !== c.color)),
  ];
  const origin = c.made ? `${c.flaws ? "Forged" : "Made"} by the coalition.` : `Made by agent ${c.owner}.`;
  return [
    el("h4", {}, `${title}: ${name}`),
    el("p", { class: classes({ flaws: c.flaws }) }, [origin, c.flaws, !c.made && c.flaws && !view.trace.lossy && "So it counts as forged."].filter(Boolean).join(" ")),
    table(["vote from", "declared", real && `real ${c.real}`, isForged(name) ? `forged ${name}` : `in ${name}`], rows, foot),
  ];
}

function certificateParts(label) {
  const step = currentStep();
  if (!step.held) {
    const votes = arrowsSoFar("Voting", (arrow) => arrow.to === label && !arrow.lost);
    return [el("h4", {}, "Certificate"), remark("None until Voting ends."),
      votes.length > 0 && table(["vote received from", "value"], votes.map((v) => tableRow(`agent ${v.from}, round ${v.round}`, v.carries)))];
  }
  // A member can hand out a forgery without ever holding it.
  const held = step.held[label - 1];
  const handedOut = (step.arrows ?? []).filter((a) => (a.pull ? a.to : a.from) === label && view.trace.certificates[a.carries]?.made);
  const others = new Set(view.trace.agents[label - 1].role === "coalition" ? handedOut.map((a) => a.carries) : []);
  others.delete(held);
  return [...[...others].flatMap((name) => certificatePart(name, "Certificate sent")), ...certificatePart(held, "Certificate held")];
}

function intentionPart(label, agent) {
  const sent = new Map(arrowsSoFar("Voting", (arrow) => arrow.from === label).map((a) => [a.round, ballotText({ to: a.to, value: a.carries }) + (a.lost ? ", lost" : "")]));
  const played = view.trace.steps.slice(0, view.at + 1).filter((step) => step.stage === "Voting").length;
  const rows = Array.from({ length: view.trace.q }, (_, i) => {
    const declared = agent.declared ? ballotText(agent.declared[i]) : "nothing";
    const actual = sent.get(i + 1) ?? "nothing";
    return tableRow(i + 1, declared, i < played ? cell(actual, actual !== declared) : "not yet");
  });
  return [el("h4", {}, view.trace.sealed ? "Its list of votes, sealed" : "Its list of votes"), table(["round", "declared", "sent"], rows)];
}

function ledgerPart(label) {
  const held = currentStep().held?.[label - 1];
  const owner = view.trace.certificates[held]?.owner;
  // Objections were worked out for the certificate that the agent ends with.
  const objects = (pull) => pull.objections && held === view.trace.steps.at(-1).held[label - 1];
  const answer = (pull) => {
    if (!pull.carries) return pull.lost ? `silence: the ${pull.lost} was lost` : "silence";
    const voter = view.trace.agents[pull.to - 1];
    const hidden = view.trace.sealed && view.trace.agents[label - 1].role === "coalition" && voter.role === "honest";
    const ballots = (pull.answer ?? voter.declared).map((ballot) => (hidden ? { ...ballot, value: "?" } : ballot));
    if (ballots.length <= 3) return ballots.map(ballotText).join(", ");
    const relevant = ballots.filter((ballot) => ballot.to === owner).map((ballot) => ballot.value).join(" and ");
    const details = el("details", {}, el("summary", {}, `${ballots.length} votes`, relevant && `, with ${relevant} for agent ${owner}`));
    details.addEventListener("toggle", () => details.append(ballots.map(ballotText).join(", ")), { once: true });
    return details;
  };
  const pulls = arrowsSoFar("Commitment", (arrow) => arrow.from === label);
  const rows = pulls.toSorted((a, b) => Boolean(objects(b)) - Boolean(objects(a))).map((pull) => tableRow(
    pull.round, `agent ${pull.to}`, el("td", {}, answer(pull)),
    pulls.some(objects) ? cell(objects(pull) ? `${held} (${pull.objections})` : "", objects(pull)) : undefined));
  return [el("h4", {}, "Ledger: the lists that it was told"),
    view.trace.sealed && remark("They are sealed: it can check a value that turns up in a certificate, but cannot read one."),
    table(["round", "asked", "answer", pulls.some(objects) && "contradicts"], rows)];
}

function drawInspector() {
  const label = view.chosen;
  const agent = view.trace.agents[label - 1];
  const parts = [el("h3", {}, el("i", { class: `shape ${agent.role}` }), `Agent ${label}`, agent.name && ` (${agent.name})`,
    el("span", { class: "muted" }, agent.role, agent.color && `, backs colour ${agent.color}`))];
  if (view.trace.graph) parts.push(remark(`Neighbours: ${agent.neighbors?.join(", ") ?? "none"}.`));
  if (agent.role === "faulty") {
    parts.push(remark("It never sends or answers, so it has no list, ledger or certificate."));
  } else {
    const ended = view.at === view.trace.steps.length - 1;
    parts.push(ended && agent.ending && el("p", { class: "ending" }, agent.ending),
      ...certificateParts(label), ...intentionPart(label, agent), ...ledgerPart(label));
  }
  byId("inspector").replaceChildren(...parts.filter(Boolean));
}
