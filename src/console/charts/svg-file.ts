/** What XML cannot hold, even escaped. */
const UNWRITABLE = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** A chart as a file: dark on white, whatever the page's theme. */
export function svgFileOf(chart: SVGSVGElement): string {
  const svg = chart.cloneNode(true) as SVGSVGElement;
  const paper = document.createElementNS(svg.namespaceURI, 'rect');
  for (const [name, value] of Object.entries({ width: '100%', height: '100%', fill: '#ffffff' }))
    paper.setAttribute(name, value);
  svg.prepend(paper);
  svg.setAttribute('color', '#1b2230');
  return new XMLSerializer().serializeToString(svg).replace(UNWRITABLE, '\uFFFD');
}
