// Runs in the page that check_report.sh makes: inspects the report in each frame, and replaces the page by a verdict.
'use strict';

// WCAG's relative luminance, of a colour as getComputedStyle gives it.
function luminance(colour) {
  const [r, g, b] = colour.match(/[\d.]+/g).map((part) => ((part / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * r + 0.7152 * g + 0.0722 * b;
}

function contrast(a, b) {
  const [dark, light] = [luminance(a), luminance(b)].sort((x, y) => x - y);
  return (light + 0.05) / (dark + 0.05);
}

function isClipped(element) {
  const inner = element.getBoundingClientRect();
  const outer = element.closest('svg').getBoundingClientRect();
  return inner.left < outer.left || inner.right > outer.right || inner.top < outer.top || inner.bottom > outer.bottom;
}

function overlap(circles) {
  const discs = circles.map((circle) => [circle.cx, circle.cy, circle.r].map((length) => length.baseVal.value));
  return discs.some(([x, y, r], i) => discs.slice(0, i).some(([u, v, s]) => Math.hypot(x - u, y - v) < r + s));
}

function faultsOf(frame) {
  const view = frame.contentWindow;
  const all = (selector, within = view.document) => [...within.querySelectorAll(selector)];
  const style = (element) => view.getComputedStyle(element);
  const card = style(all('section')[0]).backgroundColor;
  const promises = {
    'a heading with the name': all('h1')[0].textContent === frame.getAttribute('src').replace('.html', '.txt'),
    'a table beside a map, and two others': all('table').length === all('.map').length + 2,
    'the plots that it should have': all('svg').length === Number(frame.dataset.plots),
    'no discs on top of each other': all('.map').every((map) => !overlap(all('circle', map))),
    'two labelled axes on each plot': all('svg:not(.map)').every((svg) => all('.label', svg).length === 2),
    'data on each plot': all('svg').every((svg) => all('circle, polyline, rect', svg).length > 0),
    'nothing clipped': !all('svg text, svg circle, svg polyline, svg rect').some(isClipped),
    'no sideways scrolling': view.document.documentElement.scrollWidth <= view.innerWidth,
    'nothing loaded': view.performance.getEntriesByType('resource').length === 0,
    'no markup from names': all('script, img, bdi *').length === 0,
    'the scheme asked for': luminance(card) < 0.5 === (location.hash === '#dark'),
    'readable text': all('p, li, td, th, dt').every((text) => contrast(style(text).color, card) >= 4.5),
    'readable plots': all('svg:not(.map) text, circle, rect').every((mark) => contrast(style(mark).fill, card) >= 4.5),
    'readable numbers on discs': all('.map text').every(
      (text) => contrast(style(text).fill, style(text.previousElementSibling).fill) >= 4.5),
  };
  const broken = Object.keys(promises).filter((promise) => !promises[promise]);
  return broken.map((promise) => `${frame.getAttribute('src')} at ${frame.width} px: expected ${promise}`);
}

addEventListener('load', () => {
  const frames = [...document.querySelectorAll('iframe')];
  document.body.textContent = frames.flatMap(faultsOf).join('\n') || `passed ${frames.length} pages`;
});
