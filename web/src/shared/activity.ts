import { formatTime } from './format'
import { stateText, type States } from './status'

const sources = {
  browser: { text: ['浏览器桌面中的操作', 'Input in the browser'] },
  launcher: { text: ['连接助手已连接', 'The launcher was connected'] },
  load: { text: ['CPU 或 GPU 繁忙', 'A busy CPU or GPU'] },
  postponed: { text: ['点击了“继续使用”', '“Keep it running” was pressed'] },
  start: { text: ['开机', 'The PC started'] },
} satisfies States

/** When a running PC was last seen in use, and how. */
export const lastActivity = (seen: { last_activity_at: string | null; last_activity_source: string }) => ({
  time: formatTime(seen.last_activity_at),
  source: stateText(sources, seen.last_activity_source),
})
