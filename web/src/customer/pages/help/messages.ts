import { defineMessages, type Text } from '@/shared/i18n'
import { managers, owners } from '../../roles'

export const t = defineMessages({
  browser: ['在浏览器中使用', 'In the browser'],
  browserAbout: ['无需安装，也不用输入密码。', 'Nothing to install, and no password to type.'],
  browserBilling: [
    '关闭标签页不会关机，也不会停止计费。用完请点击“关机”。',
    'Closing the tab stops neither the PC nor its billing. Click “Stop” when you are done.',
  ],
  browserInput: [
    '键盘和鼠标照常使用。在手机或平板上，用手指代替鼠标，点击键盘按钮可以打字。',
    'The keyboard and the mouse work as usual. On a phone or a tablet your finger is the pointer, and a button brings up the keyboard.',
  ],
  browserLimits: [
    '浏览器中没有声音，也不能共享磁盘。需要声音、视频、3D 或传输大文件时，请用客户端。',
    'The browser has no sound and shares no drives. For sound, video, 3D or large files, use a client.',
  ],
  browserOpen: [
    '开机后点击“打开桌面”，桌面会在新标签页中打开。',
    'Once the PC runs, click “Open desktop”. It opens in a new tab.',
  ],
  browserText: [
    '要输入中文，可以用云电脑上的输入法，或点击“输入文字”，在文字框中打好再发送。文字可以在两边复制粘贴，文件和图片不行。',
    'To enter Chinese, use the PC’s input method, or type it in the box under “Send text”. Text can be copied and pasted both ways; files and pictures cannot.',
  ],
  file: ['用 .rdp 文件连接', 'With the .rdp file'],
  fileAbout: ['适用于任何设备，手机也可以。', 'Works on any device, phones included.'],
  fileClient: [
    'Windows 自带“远程桌面连接”；Mac、iPhone 和安卓请先安装微软的 Windows App。',
    'Windows has Remote Desktop built in. On a Mac, iPhone or Android, install Microsoft’s Windows App.',
  ],
  fileDownload: [
    '开机后，在“连接信息”中下载 .rdp 文件并打开。',
    'Once the PC runs, download the .rdp file under “Connection” and open it.',
  ],
  filePassword: [
    '复制页面上的密码并粘贴。首次连接会提示证书不受信任，核对地址后继续即可。',
    'Copy the password from the page and paste it. The first time, you are warned about the certificate: check the address and go on.',
  ],
  launcher: ['用客户端打开', 'In a client'],
  launcherAbout: [
    '有声音，视频和 3D 更流畅。在电脑上安装一次连接助手，以后一键连接。',
    'With sound, and best for video and 3D. Install the launcher once on your computer, and one click connects.',
  ],
  questions: ['常见问题', 'Questions'],
  warning: ['Windows 提示“未知远程连接”？', 'If Windows warns of an “Unknown remote connection”'],
  warningEachTime: [
    '每次打开时，请核对其中的地址与“连接信息”一致。勾选“剪贴板”才能复制粘贴，勾选“驱动器”才能共享文件，它们默认都不勾选。然后点击“连接”。',
    'Each time, check that the address is the one under “Connection”. Tick “Clipboard” to copy and paste, and “Drives” if you share files, as both start unticked. Then choose “Connect”.',
  ],
  warningFirst: [
    '第一次打开时，Windows 会先说明风险。勾选允许打开 RDP 文件的选项后继续。',
    'The first time, Windows explains the risk. Tick the box that allows RDP files, and go on.',
  ],
  warningStrangers: [
    '只打开您自己刚从本站下载的文件。别人发来的 .rdp 文件可能会窃取您的资料。',
    'Open only a file that you have just downloaded here. One that somebody sends you can be used to steal your files.',
  ],
  warningWhy: [
    '自 2026 年 4 月的更新起，Windows 每次打开 .rdp 文件都会发出警告。我们的文件没有数字签名，所以发布者显示为未知。',
    'Since its update of April 2026, Windows warns about every .rdp file. Ours has no digital signature, so its publisher shows as unknown.',
  ],
})

interface Question {
  question: Text
  answer: Text
  /** The roles to whom the answer applies; left out, everyone. */
  roles?: string[]
}

export const questions: Question[] = [
  {
    question: ['怎样计费？', 'How am I charged?'],
    answer: [
      '只在云电脑运行时计费，每分钟开始时从余额中扣除，不足一分钟按一分钟计。从显示“运行中”算起，包括随后 Windows 启动的片刻；创建、等待 GPU、“开机中”和“关机中”都不收费。单价以创建时为准，不更换配置就不会上涨；如果为您降价，会另行通知。',
      'Only while the PC runs. Each minute is taken from your balance as it begins. Billing begins at “Running”, and includes the moment that Windows then needs to start. Creating, waiting for a GPU, “Starting” and “Stopping” are free. A PC’s price never rises unless you change its plan, and you get a notice if it is lowered.',
    ],
  },
  {
    question: ['关掉远程桌面窗口就不收费了吗？', 'Does closing the desktop stop the billing?'],
    answer: [
      '不是。关闭窗口或本页面后云电脑仍在运行。用完请点击“关机”，手机上也可以操作。担心忘记的话，可以设置空闲关机、定时关机或每日消费上限，关机前 5 分钟我们会提醒您。',
      'No. The PC runs on when you close the desktop or this page. Click “Stop” when you are done, which works from a phone too. If you might forget, set an idle stop, a stop timer or a daily cap; you are warned 5 minutes before any of them stops it.',
    ],
    roles: owners,
  },
  {
    question: ['关掉远程桌面窗口就不收费了吗？', 'Does closing the desktop stop the billing?'],
    answer: [
      '不是。关闭窗口或本页面后云电脑仍在运行。用完请点击“关机”，手机上也可以操作。担心忘记的话，可以设置空闲关机或定时关机，关机前 5 分钟我们会提醒您。',
      'No. The PC runs on when you close the desktop or this page. Click “Stop” when you are done, which works from a phone too. If you might forget, set an idle stop or a stop timer; you are warned 5 minutes before either stops it.',
    ],
    roles: ['manager', 'member'],
  },
  {
    question: ['怎样把大文件传到云电脑，或者取回来？', 'How do I move large files to and from the PC?'],
    answer: [
      '在“连接信息”中勾选“与云电脑共享本机文件”，再用客户端打开，或重新下载 .rdp 文件。连接助手会请您再确认一次；如果没有询问，说明它是旧版本，请重新安装。之后在云电脑的“此电脑”中就能看到本机的文件，像平常一样复制即可。连接期间，云电脑上的程序也能读写这些文件，不用时请取消勾选。',
      'Tick “Share this device’s files with the PC” under “Connection”, and then open a client or download the .rdp file afresh. The launcher asks you once more; one that does not is old, so install it again. Your files then show under “This PC” on the cloud PC, and you copy them as usual. While you are connected, programs there can read and change them too, so untick it when you have no need.',
    ],
  },
  {
    question: ['余额用完会怎样？', 'What happens when the balance runs out?'],
    answer: [
      '剩余不足 5 分钟时我们会提醒您；余额不够下一分钟时自动关机。这和平常关机一样，不会删除文件；充值后即可重新开机。',
      'You are warned when less than 5 minutes are left, and the PC stops when the next minute cannot be paid. Like any stop, this deletes no files; top up and start it again.',
    ],
    roles: managers,
  },
  {
    question: ['“可用金额”是什么？用完会怎样？', 'What is “Left to spend”, and what if it runs out?'],
    answer: [
      '费用由团队支付。“可用金额”是您现在还能使用的金额，取团队余额、团队上限和您的额度中剩余最少的一项，所以别人使用时它也可能减少。剩余不足 5 分钟时我们会提醒您，用完后自动关机，文件不会删除。需要继续使用，请联系负责人或团队管理员。',
      'The team pays. “Left to spend” is the least of what the team’s balance, the team’s cap and your own caps leave, so it can also fall while others work. You are warned when less than 5 minutes are left, and then the PC stops, which deletes no files. To carry on, ask the owner or a manager.',
    ],
    roles: ['member'],
  },
  {
    question: ['别人能看到我的云电脑吗？', 'Can others see my PC?'],
    answer: [
      '负责人和团队管理员能看到它的状态和费用，可以开机、关机、删除，或连同磁盘上的文件一起转交给别人；他们还可以重置您的登录密码。请不要在上面存放私人文件。',
      'The owner and the managers see its status and cost. They can start, stop and delete it, or hand it to someone else with the files on its disk, and they can reset your sign-in password. Keep no private files on it.',
    ],
    roles: ['manager', 'member'],
  },
  {
    question: ['怎样充值？', 'How do I top up?'],
    answer: [
      '在“充值”页选择金额，用微信或支付宝付款，到账后余额立即更新，运行中的云电脑不受影响。如果页面上没有在线支付，请联系客服。现金余额可以申请退款，实付金额可以申请发票。',
      'Choose an amount under “Top up” and pay with WeChat or Alipay. The balance changes at once, even while the PC runs. If no way to pay is offered, ask support. Cash can be refunded, and what you paid can be invoiced.',
    ],
    roles: owners,
  },
  {
    question: ['怎样充值？', 'How do I top up?'],
    answer: [
      '在“充值”页选择金额，用微信或支付宝付款，到账后团队余额立即更新。退款和发票由负责人申请。',
      'Choose an amount under “Top up” and pay with WeChat or Alipay. The team’s balance changes at once. Refunds and invoices are for the owner to ask for.',
    ],
    roles: ['manager'],
  },
  {
    question: ['关机后文件会保留多久？', 'How long are my files kept while it is off?'],
    answer: [
      '云服务会回收连续关机 7 天的机器。“机器信息”中显示保留期限，以及我们是否会为您免费续期；在期限前开机一次也能续期。只要页面写着“磁盘上的文件仍然保留”，文件就还在。如果显示了“一直不用则删除于”，请在那之前开机一次。删除云电脑或机器丢失都会失去所有文件，重要文件请另行备份。',
      'The cloud reclaims a machine that has been off for 7 days. “About this PC” shows the date, and whether we renew it for you, free; starting it once renews it too. As long as its page says that its files are kept, they are there. If it shows “Deleted if unused until”, start it once before then. Every file goes with a PC that is deleted or lost, so keep a copy of what matters.',
    ],
  },
  {
    question: ['Windows 坏了，或者想换更强的显卡，怎么办？', 'What if Windows is broken, or I want a better GPU?'],
    answer: [
      '先关机，再到“系统与配置”中操作，都不收费。“重装系统”会清空所有文件，价格不变。“更换配置”会保留文件，确认前会显示新价格；磁盘只能变大，不能变小。',
      'Stop the PC, and look under “System and plan”. Both are free. “Reinstall” erases every file, and keeps the price. “Change plan” keeps the files, and shows the new price first; a disk can grow, but never shrink.',
    ],
  },
  {
    question: ['提示没有空闲的 GPU 怎么办？', 'What if no GPU is free?'],
    answer: [
      '创建和开机时都可以选择排队等待，一有空闲就会自动继续。等待不收费，随时可以取消。建议同时设置定时关机。',
      'You can wait for one, both to create a PC and to start it, and we carry on as soon as one is free. Waiting costs nothing and can be cancelled. Consider setting a stop timer with it.',
    ],
  },
  {
    question: ['显示运行中，但连不上？', 'It is running, so why can’t I connect?'],
    answer: [
      '页面显示“Windows 正在启动”时，请等到“桌面已就绪”再连接。地址可能会变，请重新下载 .rdp 文件。有些公司网络会拦截远程桌面，可以换个网络试试；仍然不行时请重启云电脑。',
      'While the page says “Windows is starting”, wait for “The desktop is ready”. The address can change, so download the .rdp file afresh. Some office networks block remote desktop: try another network, and failing that, reboot the PC.',
    ],
  },
  {
    question: ['提示“桌面没有响应”是什么意思？', 'What does “The desktop does not answer” mean?'],
    answer: [
      '我们连不上它的远程桌面：可能是开机 10 分钟后 Windows 仍没有响应，也可能是关机时卡住了。这期间仍在计费。如果您也连不上，请先重启；还是不行，请关机并联系客服，客服核实后可以退还这段时间的费用。如果是您自己关闭了远程桌面或它的端口，可以忽略。',
      'We cannot reach its remote desktop: Windows has not answered ten minutes after it booted, or a shutdown has hung. Billing goes on. If you cannot connect either, reboot it; failing that, stop it and contact support, who can give those minutes back. If you turned off Remote Desktop or closed its port yourself, ignore it.',
    ],
  },
  {
    question: ['重启一直没有完成怎么办？', 'What if a reboot never finishes?'],
    answer: [
      '页面上会显示最晚等到几点。到时还没有完成，我们会为您关机，并自动退还重启之后的费用。等它显示“已关机”，就可以重新开机。',
      'The page shows how long we wait. If the PC is not back by then, we stop it and give back the minutes since the reboot. Once it shows “Stopped”, you can start it again.',
    ],
  },
  {
    question: ['显示“失去联系”时还收费吗？', 'Am I charged while contact is lost?'],
    answer: [
      '“失去联系”表示云服务暂时没有告诉我们这台机器的情况，它可能仍在正常运行，所以运行中的云电脑会继续计费，您可以随时关机。如果查明机器已经不在，只收费到最后一次确认它在运行的时候，多扣的会自动退回余额。',
      '“Contact lost” means that the cloud is not telling us how your machine is. It may well be running, so billing goes on until you stop it. If it turns out to be gone, you pay only until it was last seen running, and the rest is given back.',
    ],
  },
  {
    question: ['显示“已丢失”怎么办？', 'What if my PC is lost?'],
    answer: [
      '云服务上已经找不到这台机器，它无法再开机，上面的文件也无法取回。丢失之后的时间不收费。点击“创建新的云电脑”即可换一台，余额可以继续使用。',
      'The cloud no longer has the machine, so it cannot be started and its files cannot be reached. The time since is not charged. Choose “Create a new PC”; your balance is still yours to use.',
    ],
  },
]
