
// The inspector shows what the chosen agent knows when the current step ends: its
// certificate, its list and its ledger. Each of these parts is a list of nodes.

const MAX_VOTES_IN_ORDER = 8; // with more, those that differ from the declared ones come first
const MAX_BALLOTS_UNFOLDED = 3;

function drawInspector() {
  const label = view.chosen;
  const agent = agentOf(label);
  const parts = [agentTitle(label)];
  if (view.trace.graph) parts.push(neighboursRemark(agent));
  if (isLastStep() && agent.ending) parts.push(el("p", { class: "ending" }, agent.ending));
  if (agent.role === "faulty") {
    parts.push(remark("It never sends or answers, so it has no list, ledger or certificate."));
  } else if (isDown(label)) {
    parts.push(remark("It has crashed, and no longer sends, answers or receives."));
    parts.push(...intentionPart(label), ...ledgerPart(label));
  } else {
    parts.push(...certificateParts(label), ...intentionPart(label), ...ledgerPart(label));
  }
  byId("inspector").replaceChildren(...parts);
}

function agentTitle(label) {
  const agent = agentOf(label);
  return el("h3", {},
    el("i", { class: `shape ${agent.role}` }),
    el("span", {}, "Agent ", labelAndName(label)),
    el("span", { class: "muted" }, agent.role, agent.color && `, backs colour ${agent.color}`));
}

function labelAndName(label) {
  const name = agentOf(label).name;
  return name ? [label, "\u00a0(", el("bdi", {}, name), ")"] : [label];
}

function neighboursRemark({ neighbors = [] }) {
  const list = neighbors.flatMap((label, i) => [i > 0 && ", ", ...labelAndName(label)]);
  return el("p", { class: "muted neighbours" }, "Neighbours: ", list.length > 0 ? list : "none", ".");
}

const remark = (text) => el("p", { class: "muted" }, text);

const cell = (content, differs) => el("td", { class: classes({ differs }) }, content);

// tableRow takes cells or their text. It skips undefined, which stands for a column that is left out.
function tableRow(...contents) {
  const present = contents.filter((content) => content !== undefined);
  return el("tr", {}, present.map((content) => (content instanceof Node ? content : cell(content))));
}

// table skips a title that is empty, which likewise stands for a column that is left out.
function table(titles, rows, footRows) {
  const head = el("thead", {}, el("tr", {}, titles.filter(Boolean).map((title) => el("th", {}, title))));
  const body = el("tbody", {}, rows);
  const foot = footRows && el("tfoot", {}, footRows);
  return el("div", { class: classes({ scroll: true, short: !foot }), tabindex: 0 }, el("table", {}, head, body, foot));
}

// matchingFirst keeps the items that matter in sight, and otherwise keeps their order.
function matchingFirst(items, matches) {
  return [...items.filter(matches), ...items.filter((item) => !matches(item))];
}

const ballotText = (ballot) => `${ballot.value} for agent ${ballot.to}`;

const stepsSoFarOf = (stageName) => stepsSoFar().filter((step) => step.stage === stageName);

// arrowsSoFar returns the pushes or pulls of a phase that pass a test, each with its round.
function arrowsSoFar(stageName, test) {
  return stepsSoFarOf(stageName).flatMap(({ arrows = [], round }) =>
    arrows.filter(test).map((arrow) => ({ ...arrow, round })));
}

function certificateParts(label) {
  if (!currentStep().held) return votesReceivedPart(label);
  const held = currentStep().held[label - 1];
  const sent = certificatesSentBy(label).filter((name) => name !== held);
  return [
    ...sent.flatMap((name) => certificatePart(name, "Certificate sent")),
    ...certificatePart(held, "Certificate held"),
  ];
}

function votesReceivedPart(label) {
  const part = [el("h4", {}, "Certificate"), remark("None until Voting ends.")];
  const votes = arrowsSoFar("Voting", (arrow) => arrow.to === label && !arrow.lost);
  if (votes.length > 0) {
    const rows = votes.map((vote) => tableRow(`agent ${vote.from}, round ${vote.round}`, vote.carries));
    part.push(table(["vote received from", "value"], rows));
  }
  return part;
}

// certificatesSentBy names those of the coalition's making that a member hands out in this step.
// It can hand out a forgery without ever holding it.
function certificatesSentBy(label) {
  if (agentOf(label).role !== "coalition") return [];
  const senderOf = (arrow) => (arrow.pull ? arrow.to : arrow.from);
  const { arrows = [] } = currentStep();
  const carried = arrows.filter((arrow) => senderOf(arrow) === label).map((arrow) => arrow.carries);
  return [...new Set(carried)].filter((name) => certificateOf(name)?.made);
}

// certificatePart sets a certificate's votes beside the declared ones, and those of the real one if it has one.
function certificatePart(name, title) {
  const certificate = certificateOf(name);
  const real = certificateOf(certificate.real);
  const { k, declared, owner, color } = certificate;
  const ownTitle = isForged(name) ? `forged ${name}` : `in ${name}`;
  const titles = ["vote from", "declared", real && `real ${certificate.real}`, ownTitle];
  const foot = [
    tableRow(view.trace.tally, declared, real?.k, cell(k, k !== declared)),
    tableRow("in the name of", "", real && `agent ${real.owner}`, `agent ${owner}`),
    tableRow("colour", "", real?.color, cell(color, real && real.color !== color)),
  ];
  return [
    el("h4", {}, `${title}: ${name}`),
    el("p", { class: classes({ flaws: certificate.flaws }) }, originOf(certificate)),
    table(titles, voteRows(certificate), foot),
  ];
}

function originOf({ made, flaws, owner }) {
  if (made) return flaws ? `Forged by the coalition. ${flaws}` : "Made by the coalition.";
  if (!flaws) return `Made by agent ${owner}.`;
  // Where messages are lost or agents crash, a flaw need not be anyone's doing.
  const verdict = view.trace.lossy || view.trace.crashing ? "" : " So it counts as forged.";
  return `Made by agent ${owner}. ${flaws}${verdict}`;
}

function voteRows({ votes = [], real }) {
  const differs = (line) => line.counted !== line.declared;
  const lines = votes.length > MAX_VOTES_IN_ORDER ? matchingFirst(votes, differs) : votes;
  return lines.map((line) => {
    const absent = differs(line) ? "left out" : "none";
    return tableRow(
      `agent ${line.voter}, round ${line.round}`,
      line.declared ?? "none",
      real && (line.real ?? "never got"),
      cell(line.counted ?? absent, differs(line)));
  });
}

// intentionPart sets the votes that an agent declared beside those that it has sent.
function intentionPart(label) {
  const sentIn = new Map();
  for (const push of arrowsSoFar("Voting", (arrow) => arrow.from === label)) {
    const ballot = ballotText({ to: push.to, value: push.carries });
    sentIn.set(push.round, push.lost ? `${ballot}, lost` : ballot);
  }
  const list = agentOf(label).declared;
  const roundsPlayed = stepsSoFarOf("Voting").length;
  const rows = [];
  for (let round = 1; round <= view.trace.q; round++) {
    const declared = list ? ballotText(list[round - 1]) : "nothing";
    const sent = sentIn.get(round) ?? "nothing";
    rows.push(tableRow(round, declared, round <= roundsPlayed ? cell(sent, sent !== declared) : "not yet"));
  }
  const title = view.trace.sealed ? "Its list of votes, sealed" : "Its list of votes";
  return [el("h4", {}, title), table(["round", "declared", "sent"], rows)];
}

function ledgerPart(label) {
  const held = currentStep().held?.[label - 1];
  // Objections were worked out for the certificate that the agent ends with.
  const holdsLast = held === view.trace.steps.at(-1).held[label - 1];
  const objects = (pull) => holdsLast && Boolean(pull.objections);
  const objectionCell = (pull) => (objects(pull) ? cell(`${held} (${pull.objections})`, true) : cell(""));

  const pulls = arrowsSoFar("Commitment", (arrow) => arrow.from === label);
  const anyObjects = pulls.some(objects);
  const rows = matchingFirst(pulls, objects).map((pull) => tableRow(
    pull.round,
    `agent ${pull.to}`,
    el("td", {}, answerTo(pull, certificateOf(held)?.owner)),
    anyObjects ? objectionCell(pull) : undefined));

  const part = [el("h4", {}, "Ledger: the lists that it was told")];
  if (view.trace.sealed) {
    part.push(remark("They are sealed: it can check a value that turns up in a certificate, but cannot read one."));
  }
  part.push(table(["round", "asked", "answer", anyObjects && "contradicts"], rows));
  return part;
}

// answerTo shows the list that a pull brought. A long one is folded, but for its votes for owner.
function answerTo(pull, owner) {
  if (pull.lost) return `silence: the ${pull.lost} was lost`;
  if (!pull.carries) return "silence";
  const ballots = ballotsSeenBy(pull);
  const inFull = () => ballots.map(ballotText).join(", ");
  if (ballots.length <= MAX_BALLOTS_UNFOLDED) return inFull();

  const forOwner = ballots.filter((ballot) => ballot.to === owner).map((ballot) => ballot.value).join(" and ");
  const summary = el("summary", {}, `${ballots.length} votes`, forOwner && `, with ${forOwner} for agent ${owner}`);
  const details = el("details", {}, summary);
  details.addEventListener("toggle", () => details.append(inFull()), { once: true });
  return details;
}

// ballotsSeenBy hides from a member the values of an honest agent's sealed list.
function ballotsSeenBy(pull) {
  const voter = agentOf(pull.to);
  const ballots = pull.answer ?? voter.declared;
  const isHidden = view.trace.sealed && agentOf(pull.from).role === "coalition" && voter.role === "honest";
  return isHidden ? ballots.map((ballot) => ({ ...ballot, value: "?" })) : ballots;
}
