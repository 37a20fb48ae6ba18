// The page works without this. It only submits the form as values change, and copies the new
// answer and notes into place, so that typing is never disturbed.
"use strict";

const PAUSE_MS = 350;
const form = document.querySelector("form");
const result = document.getElementById("result");
const stale = document.getElementById("stale");
let edits = 0;
let asking = false;
let timer;

async function update() {
  if (asking) return;
  asking = true;
  const asked = edits;
  const page = await fetchPage().catch(() => null);
  asking = false;
  if (asked !== edits) return update(); // that answer is for older values
  const answered = Boolean(page?.getElementById("result"));
  stale.hidden = answered;
  if (answered) {
    copyFrom(page);
    result.removeAttribute("aria-busy");
  } else {
    document.getElementById("status").textContent = "No answer from the server";
  }
}

async function fetchPage() {
  const body = new FormData(form);
  body.delete("file");
  const response = await fetch("/", { method: "POST", body });
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

function copyFrom(page) {
  for (const part of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(part.id);
    // Left alone if unchanged, or a screen reader would announce it again.
    if (fresh.innerHTML !== part.innerHTML) part.replaceChildren(...fresh.childNodes);
  }
  for (const input of form.querySelectorAll("[aria-describedby]")) {
    const invalid = page.getElementById(input.id).hasAttribute("aria-invalid");
    input.setAttribute("aria-invalid", invalid);
    if (invalid) unfold(input);
  }
}

function unfold(element) {
  element?.closest("details")?.setAttribute("open", "");
}

function updateSoon() {
  edits += 1;
  result.setAttribute("aria-busy", "true");
  clearTimeout(timer);
  timer = setTimeout(update, PAUSE_MS);
}

form.addEventListener("input", (event) => {
  if (event.target.closest(".field")) updateSoon();
});

// After Back or a reload, the browser may put back entries that this answer has not seen.
window.addEventListener("pageshow", () => {
  if (performance.getEntriesByType("navigation")[0]?.type !== "navigate") updateSoon();
});

result.addEventListener("click", (event) => {
  if (event.target.hash) unfold(document.getElementById(event.target.hash.slice(1)));
});
