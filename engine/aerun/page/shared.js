/* What the replay and the web page share. Each page joins its scripts into one, with this at the
 * head, so all are strict. */
/* exported byId, create, darkness, setTheme */
"use strict";

/** @param {string} id @returns {Part} a type that each page defines */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Makes an element. A string among its children only ever becomes a text node.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {object} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function create(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {boolean} isDark */
function setTheme(isDark) {
  document.documentElement.dataset.theme = isDark ? "dark" : "light";
}

const darkness = matchMedia("(prefers-color-scheme: dark)");
setTheme(darkness.matches);
