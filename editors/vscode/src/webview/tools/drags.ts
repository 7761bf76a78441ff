/** Moving and turning by the pointer. A ghost shows the result until the text has it. */

import type { Action, Pair, Shape, Target } from "../../protocol";
import type { Desk } from "../desk";
import { bearing, distance, edgesOf, mean, minus, plus, spell, turned } from "../geometry";
import { snap } from "../numbers";
import type { Sketch } from "../overlay";
import { stemOf, traceOf } from "../site";
import type { Magnets } from "../snapping";
import { ringOf } from "./span";
import type { Drag, Pointer } from "./tool";

/** Only so many corners, the nearest to the pointer, look for something to snap to. */
const MOST_CORNERS = 8;

function dragOf(desk: Desk, plan: (pointer: Pointer) => [Sketch, Action | undefined]): Drag {
  let action: Action | undefined;
  return {
    move(pointer) {
      const planned = plan(pointer);
      action = planned[1];
      desk.show(...planned);
    },
    end() {
      desk.act(action);
    },
  };
}

export function moving(desk: Desk, targets: Target[], start: Pointer): Drag {
  const { site, overlay } = desk.canvas;
  const copies = targets.flatMap((target) => site.copiesOf(target));
  const shapes = copies.flatMap((copy) => site.shapeOf(copy) ?? []);
  const [only, other] = copies;
  const node = only?.kind === "node" && !other ? only : undefined;
  const corners = (node ? site.outline(node) : shapes.filter((it) => !it.round).flatMap(traceOf))
    .toSorted((a, b) => distance(a, start.at) - distance(b, start.at))
    .slice(0, MOST_CORNERS);
  const magnets: Magnets = {
    shapes: shapes.some((it) => it.line)
      ? "middles"
      : shapes.some((it) => !it.round && it.role !== "opening")
        ? "outlines"
        : "none",
    except: new Set(targets.map(({ name }) => stemOf(name))),
  };
  return dragOf(desk, (pointer) => {
    const { by: asked, meeting } = desk
      .snapper(pointer)
      .offset(corners, minus(pointer.at, start.at), magnets);
    const along = desk.trial && "along" in desk.trial ? desk.trial.along : undefined;
    const by: Pair = [along === "y" ? 0 : asked[0], along === "x" ? 0 : asked[1]];
    overlay.aim = along ? undefined : meeting;
    const action: Action | undefined = asked.some(Boolean)
      ? { do: "move", targets, by: asked }
      : undefined;
    const [[from], [shape]] = [node ? corners : [], shapes];
    if (from && shape) return [reshaped(desk, shape, from, by), action];
    const carried = desk.trial && "carried" in desk.trial ? (desk.trial.carried ?? []) : [];
    const ghosts = [...copies, ...carried.flatMap((target) => site.copiesOf(target))];
    const rings = ghosts.map((copy) => site.outline(copy).map((at) => plus(at, by)));
    const text = from ? spell(plus(from, by)) : `by ${spell(by)}`;
    return [{ rings, labels: [{ at: pointer.at, text }] }, action];
  });
}

/** A shape with its vertex at `from` moved, and the lengths that this changes. */
function reshaped(desk: Desk, shape: Shape, from: Pair, by: Pair): Sketch {
  const [old, to] = [traceOf(shape), plus(from, by)];
  if (shape.round) {
    const centre = mean(old);
    const radius = Math.abs(from[0] - centre[0]) > Math.abs(from[1] - centre[1]) ? 0 : 1;
    return { rings: [ringOf(centre, Math.abs(to[radius] - centre[radius]))] };
  }
  // A corner of a `rect` takes its two sides along.
  const shift = (at: Pair): Pair =>
    shape.rect
      ? [at[0] === from[0] ? to[0] : at[0], at[1] === from[1] ? to[1] : at[1]]
      : distance(at, from) === 0
        ? to
        : at;
  const points = old.map(shift);
  const labels = edgesOf(points, shape.line ? "open" : "closed")
    .filter((edge) => edge.some((end) => distance(end, to) === 0))
    .map((edge) => ({ at: mean(edge), text: desk.measure(distance(...edge)) }));
  return shape.line
    ? { line: points, width: shape.line.width, labels }
    : { rings: [points], labels };
}

/** In steps of 15°, or of 1° without snapping, about the mean of the statements' middles. */
export function turning(desk: Desk, targets: Target[], start: Pointer): Drag {
  const { site } = desk.canvas;
  const groups = targets.map((target) => site.copiesOf(target).map((copy) => site.outline(copy)));
  const middle = mean(groups.map((rings) => mean(rings.flat())));
  return dragOf(desk, (pointer) => {
    const angle = bearing(middle, pointer.at) - bearing(middle, start.at);
    const degrees = snap(((angle + 540) % 360) - 180, desk.snaps && !pointer.isFree ? 15 : 1);
    const rings = groups.flat().map((ring) => ring.map((at) => turned(at, middle, degrees)));
    const sketch = { rings, labels: [{ at: pointer.at, text: `${degrees}°` }] };
    return [sketch, degrees ? { do: "rotate", targets, degrees } : undefined];
  });
}
