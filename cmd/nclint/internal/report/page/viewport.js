// Zoom and pan, by pointer, wheel and keyboard.

// A region is {left, top, right, bottom} in the coordinates of the scene.
function createViewport(frame, scene, whole) {
  const margin = 22, naturalScale = 1.35, closestScale = 4, legibleScale = 0.33;
  let scale = 1, x = 0, y = 0;
  // framed is the region to keep in view as the window changes, until the user moves.
  let framed = whole;

  function apply() {
    scene.setAttribute("transform", `translate(${x} ${y}) scale(${scale})`);
    frame.classList.toggle("whole", framed === whole);
    frame.classList.toggle("far", scale < legibleScale);
  }

  const scaleFor = (region) => Math.min(naturalScale,
    (frame.clientWidth - 2 * margin) / (region.right - region.left),
    (frame.clientHeight - 2 * margin) / (region.bottom - region.top));

  function show(region) {
    framed = region;
    scale = scaleFor(region);
    x = (frame.clientWidth - scale * (region.left + region.right)) / 2;
    y = (frame.clientHeight - scale * (region.top + region.bottom)) / 2;
    apply();
  }

  function pan(dx, dy) {
    framed = null;
    x += dx;
    y += dy;
    apply();
  }

  function zoom(factor, atX = frame.clientWidth / 2, atY = frame.clientHeight / 2) {
    const change = Math.min(Math.max(scale * factor, scaleFor(whole) / 2), closestScale) / scale;
    scale *= change;
    pan((atX - x) * (1 - change), (atY - y) * (1 - change));
  }

  const keys = {
    ArrowLeft: () => pan(60, 0), ArrowRight: () => pan(-60, 0), ArrowUp: () => pan(0, 60), ArrowDown: () => pan(0, -60),
    "+": () => zoom(1.4), "=": () => zoom(1.4), "-": () => zoom(1 / 1.4), 0: () => show(whole),
  };
  let grip = null;
  fill(frame, {
    keydown(event) {
      if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      keys[event.key]();
    },
    // A plain wheel scrolls the page. A pinch on a touchpad arrives with ctrlKey.
    wheel(event) {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const { left, top } = frame.getBoundingClientRect();
      zoom(Math.exp(-Math.max(-30, Math.min(event.deltaY, 30)) / 100), event.clientX - left, event.clientY - top);
    },
    pointerdown(event) {
      if (event.button !== 0 || !event.isPrimary) return;
      grip = event;
      frame.setPointerCapture(event.pointerId);
    },
    pointermove(event) {
      if (grip?.pointerId !== event.pointerId) return;
      pan(event.clientX - grip.clientX, event.clientY - grip.clientY);
      grip = event;
    },
    lostpointercapture() { grip = null; },
  }, []);
  new ResizeObserver(() => framed && show(framed)).observe(frame);

  show(whole);
  return { show, zoomIn: keys["+"], zoomOut: keys["-"], showAll: keys[0], wholeIsLegible: () => scaleFor(whole) >= legibleScale };
}
