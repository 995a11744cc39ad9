import { defineMessages } from '@/shared/i18n'

export const t = defineMessages({
  about: [
    '忘记关机时自动关机，提前 5 分钟提醒。',
    'Stops a PC that you have forgotten, after five minutes of warning.',
  ],
  after: ['空闲多久后关机', 'Stop when idle for'],
  byDefault: ['{time}（默认）', '{time} (default)'],
  default: ['默认设置', 'Default'],
  idleMeans: [
    '空闲是指：浏览器桌面中没有键盘鼠标操作，连接助手未连接，且 CPU 和 GPU 负载都很低。只开着本页面不算使用。',
    'Idle means no key or pointer input in the browser’s desktop, no connection by the launcher, and a low CPU and GPU load. Having this page open is not use.',
  ],
  idleMeansAnyLoad: [
    '空闲是指：浏览器桌面中没有键盘鼠标操作，且连接助手未连接。只开着本页面不算使用。',
    'Idle means no key or pointer input in the browser’s desktop, and no connection by the launcher. Having this page open is not use.',
  ],
  lastActivity: ['最近活动', 'Last activity'],
  load: ['CPU 或 GPU 繁忙时', 'While the CPU or GPU is busy'],
  loadIgnored: ['照样关机', 'Stops all the same'],
  loadSpares: ['不关机', 'Keeps running'],
  minutes: ['分钟', 'Minutes'],
  minutesHint: ['10 至 1440 分钟，0 表示关闭。', 'From 10 to 1440, or 0 for off.'],
  off: ['关闭', 'Off'],
  ownClient: [
    '自己打开的远程桌面客户端（包括 .rdp 文件，以及 Mac 上的连接助手）只能通过负载察觉，轻度使用可能被当作空闲。',
    'A remote desktop client that you open yourself, by an .rdp file or by the launcher on a Mac, shows only by its load, so light work can pass for idleness.',
  ],
  ownClientAnyLoad: [
    '自己打开的远程桌面客户端（包括 .rdp 文件，以及 Mac 上的连接助手）无法察觉，正在使用时也会关机。',
    'A remote desktop client that you open yourself, by an .rdp file or by the launcher on a Mac, is not noticed, so the PC can stop while you work.',
  ],
  phase_high_load: ['CPU 或 GPU 繁忙，不计空闲时间。', 'The CPU or GPU is busy, so no idle time is counted.'],
  phase_unknown_load: [
    '云服务没有提供负载数据，无法判断是否有任务在运行，所以只会提醒，不会因空闲关机。',
    'The cloud gives no reading of the load, so a job may be running. You will be reminded, but the PC will not stop for being idle.',
  ],
  phase_unwatched: [
    '正在等待云服务的下一次读数，之后才开始计算空闲时间。',
    'Idle time is counted from the cloud’s next reading of the PC.',
  ],
  stopsAt: ['如果一直空闲，将于 {time} 左右关机。', 'If it stays idle, it stops at about {time}.'],
  stopsSooner: [
    '余额、定时关机或每日上限会先于空闲关机生效。',
    'The balance, the timer or the daily cap ends this session before an idle stop would.',
  ],
  title: ['空闲关机', 'Idle stop'],
  useDefault: ['恢复默认', 'Use the default'],
  whatever: ['不论负载高低都关机', 'Stop whatever the load'],
  whateverHint: [
    '勾选后，无人值守的渲染或训练任务也会被中断。',
    'With this, an unattended render or training job is stopped too.',
  ],
})
