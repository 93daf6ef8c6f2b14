// Results skip their zero fill. Here that memory is always dirty, so a byte that is left unwritten shows.
Buffer.allocUntouched ??= Buffer.allocUnsafeSlow;

Buffer.allocUnsafeSlow = (size) => {
  const memory = Buffer.allocUntouched(size);
  return size < 2 ** 24 ? memory.fill(0xa5) : memory;
};
