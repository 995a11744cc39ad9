import { once } from 'node:events'
import { createServer, type AddressInfo } from 'node:net'
import { createInterface } from 'node:readline'

function decodeQuotedPrintable(lines: string[]) {
  const joined = lines.join('\n').replaceAll('=\n', '')
  const bytes = joined.replace(/=([0-9A-F]{2})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)))
  return Buffer.from(bytes, 'latin1').toString()
}

/** A mail server on loopback that takes everything, and keeps the text of each letter. */
export async function startMailbox() {
  const letters: string[] = []
  const server = createServer((socket) => {
    let lines: string[] | undefined
    socket.write('220 ready\r\n')
    createInterface({ input: socket, crlfDelay: Infinity })
      .on('error', () => socket.destroy())
      .on('line', (line) => {
        if (lines && line !== '.') return lines.push(line)
        if (lines) letters.push(decodeQuotedPrintable(lines.slice(lines.indexOf('') + 1)))
        lines = line === 'DATA' ? [] : undefined
        socket.write({ DATA: '354 go on\r\n', QUIT: '221 bye\r\n' }[line] ?? '250 ok\r\n')
      })
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  return { address: `127.0.0.1:${(server.address() as AddressInfo).port}`, letters, stop: () => server.close() }
}
