// The index of the standard library starts at Python 3.10, and lacks the documented names that were gone by then.

/** Each row is the minor version that removed some names, their module, and the names. */
const REMOVED = `10 collections AsyncGenerator AsyncIterable AsyncIterator Awaitable ByteString Callable Collection
  Container Coroutine Generator Hashable ItemsView Iterable Iterator KeysView Mapping MappingView MutableMapping
  MutableSequence MutableSet Reversible Sequence Set Sized ValuesView;
  9 aifc openfp; 9 sunau openfp; 9 wave openfp; 9 base64 decodestring encodestring; 9 fractions gcd;
  9 plistlib Data readPlist readPlistFromBytes writePlist writePlistToBytes;
  9 sys callstats getcheckinterval setcheckinterval;
  8 cgi escape parse_qs parse_qsl; 8 platform dist linux_distribution popen; 8 sqlite3 Cache Statement;
  8 sys get_coroutine_wrapper set_coroutine_wrapper; 8 time clock;
  7 os stat_float_times; 7 plistlib Dict Plist; 7 typing GenericMeta`;

/** The minor version of Python 3 that removed a name from a standard module, if it is one of those above. */
export function removedIn(module: string, name: string): number | undefined {
  const rows = REMOVED.split(";").map((row) => row.trim().split(/\s+/));
  const row = rows.find(([, owner, ...names]) => owner === module && names.includes(name));
  return row && Number(row[0]);
}
