// The traces on offer. The page opens on the first.
import image from "../examples/image.vfd";
import lcd from "../examples/lcd.vfd";
import overrun from "../examples/overrun.vfd";
import scroll from "../examples/scroll.vfd";
import thermostat from "../examples/thermostat.vfd";
import windows from "../examples/windows.vfd";
import type { Settings } from "./settings";
import { askEmptyRun } from "./trace";

export const FIRST_EXAMPLE = thermostat;

export const EXAMPLES: Record<string, string> = {
  "A thermostat": thermostat,
  "An image": image,
  "Windows": windows,
  "Scrolling": scroll,
  "Ignoring BUSY": overrun,
  "The 7806": lcd,
};

export const TOUR = "A tour of this model";

/** What `vfdemu demo` plays. */
export const tourFor = ({ model = [] }: Settings) =>
  askEmptyRun({ model }, (run) => run.header() + run.tour());
