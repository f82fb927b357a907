"use strict";

// The scripts of this folder are joined in order of name. Text reaches the page
// only through append and textContent, so no name can turn into markup.

const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

const el = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

const svgEl = (tag, attributes, ...children) => fill(document.createElementNS(byId("arrows").namespaceURI, tag), attributes, children);

function button(attributes, onClick, ...children) {
  const node = el("button", attributes, ...children);
  node.addEventListener("click", onClick);
  return node;
}

const classes = (flags) => Object.keys(flags).filter((name) => flags[name]).join(" ");

function markCurrent(parent, isCurrent) {
  parent.querySelectorAll("button").forEach((node, i) => node.setAttribute("aria-current", isCurrent(i)));
}

// What is on show: a trace, the index of a step, and the label of an agent.
const view = { trace: null, at: 0, chosen: 1 };

const currentStep = () => view.trace.steps[view.at];

const isForged = (name) => Boolean(view.trace.certificates[name]?.made && view.trace.certificates[name].flaws);
