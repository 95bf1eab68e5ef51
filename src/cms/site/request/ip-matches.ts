import { BlockList, isIP } from 'node:net'

/** Whether an address is in a list such as `10.1.*, 192.168.0.0/16, ::1`. */
export function ipMatches(remote: string, patterns: string): boolean {
  const address = remote.replace(/^::ffff:(?=\d+\.)/i, '')
  return patterns.split(',').some((pattern) => isIn(address, pattern.trim()))
}

function isIn(address: string, pattern: string): boolean {
  if (pattern === '*') return true
  const version = isIP(address)
  if (version === 4 && pattern.includes('*')) {
    const numbers = address.split('.')
    return pattern.split('.').every((part, index) => part === '*' || part === numbers[index])
  }
  const width = version === 4 ? 32 : 128
  const [network = '', bits = String(width)] = pattern.split('/')
  if (version === 0 || isIP(network) !== version || !/^\d+$/.test(bits) || Number(bits) > width) return false
  const family = version === 4 ? 'ipv4' : 'ipv6'
  const subnet = new BlockList()
  subnet.addSubnet(network, Number(bits), family)
  return subnet.check(address, family)
}
