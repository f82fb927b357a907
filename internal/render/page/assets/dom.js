"use strict";

// The scripts of this folder are joined in order of name, and share one scope.
// viewer.js comes last and starts the viewer, so begin reading there. The data
// that they draw is described in trace_data.go.
//
// Text reaches the page only through append and textContent, so no name can turn into markup.

const byId = (id) => document.getElementById(id);

// fill skips children that are empty, so that `condition && child` can leave one out.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, value);
  }
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

function el(tag, attributes, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svgEl(tag, attributes, ...children) {
  // The namespace is read from the page, which then holds no URL.
  const namespace = byId("arrows").namespaceURI;
  return fill(document.createElementNS(namespace, tag), attributes, children);
}

function button(attributes, onClick, ...children) {
  const node = el("button", attributes, ...children);
  node.addEventListener("click", onClick);
  return node;
}

// isolated keeps a right-to-left name from reordering the plain text around it, as <bdi> does in markup.
const isolated = (name) => `\u2068${name}\u2069`;

// classes turns { a: true, b: false, c: true } into "a c".
function classes(flags) {
  return Object.keys(flags).filter((name) => flags[name]).join(" ");
}

// markCurrent marks each button in parent for whose index isCurrent holds.
function markCurrent(parent, isCurrent) {
  parent.querySelectorAll("button").forEach((node, i) => node.setAttribute("aria-current", isCurrent(i)));
}

function showAll(selector, isShown) {
  for (const node of document.querySelectorAll(selector)) {
    node.hidden = !isShown;
  }
}
