// A scene is one frame as plain data. The other files of `screens/` build it from the session. `components/` draws it
// in a terminal, and `figure/` draws it as an SVG. Widths are in columns of the terminal, and heights are in rows.
import type { EntityChange } from '../../engine/entity-change.ts';
import type { EntityId } from '../../engine/ids.ts';
import type { Size } from '../../terminal/painter.ts';
import type { ColourOwner } from '../../timeline/colours.ts';
import type { LaneCell } from '../../timeline/lanes.ts';
import type { Ruler } from '../../timeline/ruler.ts';
import type { Interval } from '../../timeline/segment.ts';

export interface Scene {
  readonly size: Size;
  /** The clock's speed in simulated ms a second, or 0 while the clock is paused. */
  readonly speed: number;
  /** The most frames that the clock may draw in a second. */
  readonly maxFrameRate: number;
  readonly hasQuit: boolean;
  readonly content: DashboardContent | NoticeContent;
}

/** A message that takes the place of the whole dashboard, as when the terminal is too small. */
export interface NoticeContent {
  readonly kind: 'notice';
  readonly sentences: readonly string[];
}

/** From top to bottom: a row with the heading and the clock, the panels, and a row of hints about keys. */
export interface DashboardContent {
  readonly kind: 'dashboard';
  readonly heading: Line;
  readonly clock: Line;
  readonly panels: readonly Panel[];
  /** A short message, which is written over the bottom border. */
  readonly footnote?: Line;
  readonly hints: Line;
}

/** A box as wide as the screen, with its title in its top border. */
export interface Panel {
  readonly title: string;
  readonly subtitle?: string;
  /** Stands at the right end of the top border. */
  readonly caption?: Line;
  /** The caption for an SVG figure, which has other symbols than the terminal. The default is `caption`. */
  readonly figureCaption?: Line;
  /** The height of the body. */
  readonly rows: number;
  /** For a panel that lists jobs, the height at which it would show them all, with no row to spare. */
  readonly wantedRows?: number;
  readonly body: ProseBody | TableBody | TimelineBody | PlotsBody;
}

// Text

/** One line of styled text. */
export type Line = readonly Span[];

/** A piece of text in one style. The default is the terminal's own style. */
export interface Span {
  readonly text: string;
  readonly tone?: Tone;
  /** The job or group whose colour the text has. */
  readonly id?: EntityId;
}

/** `label` is inverse video. `cited` highlights a number that the note on screen speaks of. */
export type Tone = 'muted' | 'strong' | 'alert' | 'label' | 'cited';

/** Text in one or more blocks, side by side. */
export interface ProseBody {
  readonly kind: 'prose';
  readonly blocks: readonly ProseBlock[];
}

/** A block that has a title is drawn this far in from its left edge. */
export const TITLED_BLOCK_PADDING = 2;

export interface ProseBlock {
  /** Stands in the border above the block. */
  readonly title?: string;
  /** The default is the width that the other blocks leave. */
  readonly width?: number;
  readonly entries: readonly ProseEntry[];
}

/** A row of text, with a label in the `indent` columns before the text. The default indent is 0. */
export interface ProseEntry {
  readonly label?: Line;
  readonly indent?: number;
  readonly text: Line;
}

// Tables

export interface TableBody {
  readonly kind: 'table';
  /** The blank space between two neighbouring columns. */
  readonly gap: number;
  /** The first column holds the names of the jobs and groups. */
  readonly columns: readonly TableColumn[];
  readonly rows: readonly TableRow[];
  /** With several CPUs, the heading of the rows' margins, which are a part of the first column. */
  readonly margin?: string;
  /** In a comparison, the columns after the first are shared out among the policies. */
  readonly sections?: TableSections;
}

/** Equal parts of a table, side by side. Each has a title above its columns, and some footers below them. */
export interface TableSections {
  readonly width: number;
  readonly titles: readonly Span[];
  readonly footers: readonly { readonly name: string; readonly values: readonly Span[] }[];
}

export interface TableColumn {
  readonly title: string;
  /** Stands under the title. */
  readonly unit?: string;
  readonly width: number;
  /** Whether this is the line before a section of the table. Its cells have only the signs of the jobs' states. */
  readonly isRule?: boolean;
  /**
   * Whether this is the run queue's `order` column. The running job's cell there has the same background as its name.
   */
  readonly isOrder?: boolean;
  /** The text for each row. It is empty in a column that has a gauge. */
  readonly cells: readonly string[];
  /** The indexes of the rows whose cells the note on screen speaks of. Those cells are highlighted. */
  readonly citedRows?: readonly number[];
  /** The rows in which no other policy did better. If this is given, the width has one more column for the mark. */
  readonly bestRows?: readonly number[];
  readonly gauge?: Gauge;
}

/** How a row looks. Its text is in the columns. */
export interface TableRow {
  /** The job or group whose colour the name has. The default is grey. */
  readonly id?: EntityId;
  /** One character before the name: `▶` for the running job, or the symbol of another state. The default is a space. */
  readonly sign?: string;
  /** Stands before the sign, and says which CPU the rows from here on are of. All of a table's are equally wide. */
  readonly margin?: string;
  /** Text across the whole row, in place of the cells. It stands for CPUs that have no room for a row for each job. */
  readonly words?: Line;
  /** The lines before the name that show its place in the tree of groups, such as `│├`. */
  readonly treeLines?: string;
  readonly isRunning?: boolean;
  readonly isSelected?: boolean;
  readonly isFaded?: boolean;
}

/** A gauge is a column of a table that shows a bar in each row, under a number line from `low` to `high`. */
export interface Gauge {
  /**
   * What a bar shows: a `counter` such as pass or vruntime, the span from a vruntime to its `deadline`, a range of a
   * lottery's `tickets`, or the CPU time received against the fair `share`.
   */
  readonly kind: 'counter' | 'deadline' | 'tickets' | 'share';
  readonly low: number;
  readonly high: number;
  /** Says what the bars are, if no column beside the gauge does. */
  readonly heading?: string;
  /** Whether there is no number line, because the numbers stand beside the bars. */
  readonly isBare?: boolean;
  /** Whether the number line's labels have room only for their last digits, as in `…250`. */
  readonly isElided?: boolean;
  /** An arrow in place of the heading, which points at a value such as min_vruntime or the winning ticket. */
  readonly pointer?: { readonly value: number; readonly label: string };
  readonly rows: readonly GaugeRow[];
}

export type GaugeRow = Bar | AllTicketsRow | WordsRow | NestedGaugeRow;

export interface Bar {
  /** The job or group that the bar belongs to. */
  readonly id: EntityId;
  readonly from: number;
  readonly to: number;
  /** The value that the bar is compared with, such as the fair share, or the ticket that was drawn. */
  readonly mark?: number;
  /** Under EEVDF, whether it is not eligible. Under a lottery, whether the drawn ticket is another's. */
  readonly isPassedOver?: boolean;
}

/** All of a lottery's tickets in one row, coloured by their owners. */
interface AllTicketsRow {
  readonly owners: ColumnOwners;
}

/** Words in place of a bar. */
interface WordsRow {
  readonly words: string;
}

/** A row of a queue that has a gauge with a scale of its own: a group's queue, or any queue if there are several CPUs. */
interface NestedGaugeRow {
  readonly inner: Gauge;
  /** Whether the queue is the highest with rivals on its CPU. Its bars are then neither thin nor indented. */
  readonly isTop?: boolean;
  /** The row of the inner gauge to draw. The default is its number line. */
  readonly row?: GaugeRow;
}

/** For each column of the terminal, whose CPU time or tickets it stands for. It is undefined if they are nobody's. */
export type ColumnOwners = readonly (ColumnOwner | undefined)[];

interface ColumnOwner {
  readonly id: ColourOwner;
  readonly name: string;
  /** For a part of a strip that has no room for the name. The default is to leave such a part blank. */
  readonly shortName?: string;
}

// Timelines and charts

export interface TimelineBody {
  readonly kind: 'timeline';
  /** The width of the labels at the left. */
  readonly gutter: number;
  /** Says which time each column after the gutter stands for. */
  readonly ruler: Ruler;
  readonly lanes: readonly (Lane | OwnerStrip)[];
  /** The present time, if the lanes go on past it. An arrow points at it from a row above the lanes. */
  readonly cursor?: number;
  /** Whether a time axis is drawn under the lanes. */
  readonly hasAxis: boolean;
  /** They have a row under the axis. The default is to have no such row. */
  readonly markers?: readonly ChangeMarker[];
}

/** A row of a timeline that shows what one job or group did. */
export interface Lane {
  readonly label: Line;
  readonly id: ColourOwner;
  readonly cells: readonly LaneCell[];
  /** For a terminal, the cells with each turn rounded to whole columns. The default is `cells`, which a figure uses. */
  readonly roundedCells?: readonly LaneCell[];
  /** Whether it stands for several CPUs, and shows how much of them was in use. */
  readonly isShared?: boolean;
}

/** A row of a timeline that shows who had the CPU, each in its own colour and with its name. */
export interface OwnerStrip {
  readonly label: Line;
  readonly owners: ColumnOwners;
  /** Whether it shows only some of the jobs, so that a gap is not idle time. */
  readonly isPartial?: boolean;
}

/** On screen, a job that goes to another CPU makes one change, whether it was runnable or has woken there. */
export type ShownKind = Exclude<EntityChange['kind'], 'detach' | 'attach'> | 'move';

/** A symbol under a time axis, at the time when a job or a group changed: it arrived, say, or was throttled. */
export interface ChangeMarker {
  readonly at: number;
  readonly kind: ShownKind;
  readonly id: EntityId;
  /** The number of the CPU on which it happened, or to which a job moved. */
  readonly cpu: number;
  readonly name: string;
  /** For a label that has no room for the whole name. */
  readonly shortName: string;
}

export interface PlotsBody {
  readonly kind: 'plots';
  /** How many charts stand side by side. */
  readonly across: number;
  readonly charts: readonly LineChart[];
}

/** What is plotted: the policy's counters, the CPU time owed, or what is left of a job's work or a group's quota. */
export type PlotKind = 'counters' | 'owed' | 'work' | 'quota';

/** A value of each job or group, plotted against time. */
export interface LineChart {
  readonly kind: PlotKind;
  readonly title?: Line;
  /** The width of the vertical axis and its labels. */
  readonly gutter: number;
  /** Says which time each column after the gutter stands for. */
  readonly ruler: Ruler;
  /** The height, without the title and the time axis. */
  readonly rows: number;
  readonly range: ChartRange;
  readonly series: readonly ChartSeries[];
  /** Whether a time axis is drawn under the chart. */
  readonly hasAxis: boolean;
  readonly markers?: readonly ChangeMarker[];
  /** A time at which to draw a vertical line. */
  readonly event?: number;
  /** In a plot of a group's quota, the times for which the group was throttled. */
  readonly throttled?: readonly Interval[];
}

/** The values that a chart's vertical axis covers. */
export interface ChartRange {
  readonly low: number;
  readonly high: number;
  /** The distance between two round values. */
  readonly unit: number;
  /** To keep the labels short, a value is shown as `(value - base) / factor`. */
  readonly base: number;
  readonly factor: number;
}

/** One line of a chart. */
export interface ChartSeries {
  readonly id: EntityId;
  readonly name: string;
  /** A value for each column. It is undefined where the line has a gap. */
  readonly values: readonly (number | undefined)[];
}
