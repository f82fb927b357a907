
// Play moves on by itself, a step at a time, and stops at the last. It never starts unasked.

const STEP_MS = 900;
const MOMENT_MS = 3500; // a step with something to read
const REDUCED_MOTION_MS = 2500; // the least, for a reader who has asked for less motion

let playTimer = null;

function stepDuration() {
  const duration = currentMoments().length > 0 ? MOMENT_MS : STEP_MS;
  const wantsLessMotion = matchMedia("(prefers-reduced-motion: reduce)").matches;
  return wantsLessMotion ? Math.max(duration, REDUCED_MOTION_MS) : duration;
}

function togglePlay() {
  if (playTimer !== null) pause();
  else playFrom(isLastStep() ? 0 : view.at);
}

function playFrom(at) {
  setPlaying(true);
  drawStep(at, view.chosen);
  if (isLastStep()) pause();
  else playTimer = setTimeout(() => playFrom(view.at + 1), stepDuration());
}

function pause() {
  clearTimeout(playTimer);
  playTimer = null;
  setPlaying(false);
}

function setPlaying(isPlaying) {
  byId("play").textContent = isPlaying ? "Pause" : "Play";
  byId("traces").classList.toggle("playing", isPlaying);
  // A screen reader could not keep up with every step. It still reads the moments.
  byId("caption").setAttribute("aria-live", isPlaying ? "off" : "polite");
}
