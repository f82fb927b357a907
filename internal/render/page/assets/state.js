
// What is on show: a trace, the index of a step, and the label of an agent.
const view = { trace: null, at: 0, chosen: 1 };

const currentStep = () => view.trace.steps[view.at];

const stepsSoFar = () => view.trace.steps.slice(0, view.at + 1);

const isLastStep = () => view.at === view.trace.steps.length - 1;

const isDown = (label) => Boolean(currentStep().crashed?.includes(label));

const agentOf = (label) => view.trace.agents[label - 1];

// certificateOf is undefined for anything but the name of a certificate.
const certificateOf = (name) => view.trace.certificates[name];

// isForged is true of a forgery by the coalition, and not of an agent's own certificate that has flaws.
function isForged(name) {
  const certificate = certificateOf(name);
  return Boolean(certificate?.made && certificate.flaws);
}
