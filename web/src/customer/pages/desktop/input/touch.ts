import { leftButton, pointOf, rightButton, type Point, type Pointer } from './pointer'

const longPressMs = 550
const doubleTapMs = 400
/** A finger moves a little when it means to stay, and lands a little apart when it taps twice. */
const slopPixels = 10
const doubleTapPixels = 24
const pinchPixels = 30
const pixelsANotch = 40

/** The part of the page that two fingers magnify and move. */
interface Magnifier {
  readonly isMagnified: boolean
  /** Multiplies the scale around `from`, and brings that point to `to`. */
  change(factor: number, from: Point, to: Point): void
}

const distance = (a: Point, b: Point) => Math.hypot(a.x - b.x, a.y - b.y)
const middle = (a: Point, b: Point) => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 })

type Gesture = 'undecided' | 'drag' | 'two_fingers' | 'magnify' | 'finished'

/**
 * Turns fingers into a mouse. A tap clicks, a long press right-clicks, and one finger drags. Two fingers scroll, or
 * pinch to magnify the picture and then move it.
 */
export class Touch {
  private readonly fingers = new Map<number, Point>()
  private gesture: Gesture = 'finished'
  private start: Point = { x: 0, y: 0 }
  private startSpread = 0
  private lastTap?: { at: Point; time: number }
  private longPress?: ReturnType<typeof setTimeout>

  constructor(
    private readonly pointer: Pointer,
    private readonly magnifier: Magnifier,
  ) {}

  down(event: PointerEvent) {
    const [other] = this.fingers.values()
    this.fingers.set(event.pointerId, pointOf(event))
    if (!other) {
      this.begin('undecided')
      this.start = pointOf(event)
      this.longPress = setTimeout(() => this.rightClick(), longPressMs)
      return
    }
    this.begin(this.fingers.size === 2 ? 'two_fingers' : 'finished')
    this.startSpread = distance(other, pointOf(event))
    this.start = middle(other, pointOf(event))
  }

  move(event: PointerEvent) {
    const from = this.fingers.get(event.pointerId)
    if (!from) return
    const to = pointOf(event)
    const other = [...this.fingers.values()].find((finger) => finger !== from)
    this.fingers.set(event.pointerId, to)
    if (other) return this.moveTwoFingers(other, from, to)
    if (this.gesture === 'undecided' && distance(this.start, to) > slopPixels) {
      this.begin('drag')
      this.pointer.moveTo(this.start)
      this.pointer.button(leftButton, true)
    }
    if (this.gesture === 'drag') this.pointer.moveTo(to)
  }

  up(event: PointerEvent) {
    if (this.gesture === 'undecided' && event.type === 'pointerup') this.tap(event.timeStamp)
    this.fingers.delete(event.pointerId)
    this.begin('finished')
  }

  private begin(gesture: Gesture) {
    clearTimeout(this.longPress)
    if (this.gesture === 'drag') this.pointer.button(leftButton, false)
    this.gesture = gesture
  }

  /** Windows sees a double click only if both fall on nearly the same pixel. */
  private tap(time: number) {
    const last = this.lastTap
    const isSecond = last && time - last.time < doubleTapMs && distance(last.at, this.start) < doubleTapPixels
    const at = isSecond ? last.at : this.start
    this.pointer.click(leftButton, at)
    this.lastTap = { at, time }
  }

  private rightClick() {
    this.begin('finished')
    this.pointer.click(rightButton, this.start)
  }

  private moveTwoFingers(still: Point, from: Point, to: Point) {
    const isPinch = Math.abs(distance(still, to) - this.startSpread) > pinchPixels
    if (this.gesture === 'two_fingers' && (isPinch || this.magnifier.isMagnified)) this.begin('magnify')
    const before = middle(still, from)
    const after = middle(still, to)
    if (this.gesture === 'magnify') {
      this.magnifier.change(distance(still, to) / Math.max(distance(still, from), 1), before, after)
    }
    if (this.gesture === 'two_fingers') {
      this.pointer.moveTo(this.start)
      this.pointer.scroll({ x: (before.x - after.x) / pixelsANotch, y: (before.y - after.y) / pixelsANotch })
    }
  }
}
