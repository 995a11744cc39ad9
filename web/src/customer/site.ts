export { useSite } from '@/shared/site'
