// What a page does once its text is there.

const widgetElements = [...document.querySelectorAll(".widget")];
if (widgetElements.length) runWidgets(widgetElements);

// A picture or a table that is too wide says so, and can be scrolled by keyboard.
const widths = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    const isWide = target.scrollWidth > target.clientWidth + 1;
    target.classList.toggle("wide", isWide);
    if (isWide) target.tabIndex = 0;
    else target.removeAttribute("tabindex");
  }
});
document.querySelectorAll(".scrolls").forEach((element) => widths.observe(element));
